// One view says how particles are shown, whatever draws them.
import { expect, test } from 'vitest';
import { place } from '../support/cli';
import { drawn } from '../support/figures';

const here = place();
const common = { particles: 12, replicates: 1, endTime: 1 };
const [SOLID, PHASES, HEADINGS] = [
  { dimension: 3 },
  { model: { name: 'kuramoto' } },
  { model: { name: 'vicsek' } },
].map((design, k) => (here.run({ ...common, ...design }), k + 1));

const snapshot = (from, view = {}) => drawn(here, { from, kind: 'snapshots', at: [1], ...view });
const states = (id) => here.table(id, '--table', 'states', '--at', 1);
const expectPoints = (rows, points) =>
  expect(rows.map(({ x, y }) => [+x, +y])).toEqual(
    points.map((point) => point.map((value) => expect.closeTo(value, 9))),
  );

test('phases stand on a circle', async () => {
  expectPoints(
    (await snapshot(PHASES)).rows,
    states(PHASES).map(({ theta }) => [Math.cos(theta), Math.sin(theta)]),
  );
});

test('space is turned as asked', async () => {
  const fromFirst = (points) => points.map(([x, y]) => [x - points[0][0], y - points[0][1]]);
  const { rows } = await snapshot(SOLID, { turn: [90, 0] });
  expectPoints(
    fromFirst(rows.map(({ x, y }) => [x, y])).map(([x, y]) => ({ x, y })),
    fromFirst(states(SOLID).map(({ x2, x3 }) => [-x2, x3])),
  );
});

test('axes are expressions, and a condition picks the particles', async () => {
  const { rows } = await snapshot(SOLID, { axes: 'max(x[1], 0), norm(v)', show: 'index <= 5' });
  expectPoints(
    rows,
    states(SOLID)
      .slice(0, 5)
      .map(({ x1, v1, v2, v3 }) => [Math.max(x1, 0), Math.hypot(v1, v2, v3)]),
  );
});

test('a model of headings has arrows, unless they are declined', async () => {
  const [usual, bare] = [await snapshot(HEADINGS), await snapshot(HEADINGS, { arrows: 'none' })];
  expect(usual.notes).toContain('Arrows are dx/dt');
  expect(bare.notes).not.toContain('Arrows');
  expect(bare.svg.length).toBeLessThan(usual.svg.length);
});

test('the reference stands beside the run', async () => {
  const { rows, words } = await snapshot(SOLID, { withReference: true });
  expect([rows.length, words.some((word) => word.includes('Full system'))]).toEqual([24, true]);
});

test('an option that a view cannot use is reported, and axes that it cannot take are refused', async () => {
  expect((await snapshot(PHASES, { turn: [10, 10], trail: 1 })).notes).toMatch(
    /turn was not used[^]*trail was not used/,
  );
  await expect(snapshot(SOLID, { view: 'space', axes: 'x[1], x[2]' })).rejects.toThrow(/takes 3 numbers/);
});

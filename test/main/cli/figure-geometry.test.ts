// What is drawn, read back from the SVG, and what a figure says of itself.
import { expect, test } from 'vitest';
import { orderText } from '../../../src/engine/analysis/levels';
import { place } from '../../support/cli';

const here = place();
here.run({
  model: { equations: ['dimension 2', 'vector x = [index, 0]', 'dx/dt = [3 - 2 * index, 0.5]'] },
  method: 'full',
  particles: 2,
  tau: 0.002,
  endTime: 2,
});
here.run({
  notes: 'for my eyes',
  tags: ['unready'],
  endTime: 1,
  dt: 0.01,
  replicates: 20,
  sweep: [{ tau: [0.2, 0.05, 0.01] }, { method: ['full'] }],
});

/** The points of each coloured line, in the order drawn. */
function lines(...args) {
  here.ok('figure', ...args, '--no-legend', '--out', 'a.svg');
  return [...here.read('a.svg').matchAll(/<path [^>]*fill="none"[^>]*>/g)]
    .filter(([tag]) => !/stroke="#(1a1a1a|e8e8e8)"/i.test(tag))
    .map(([tag]) => [.../ d="([^"]*)"/.exec(tag)[1].matchAll(/([-\d.]+) ([-\d.]+)/g)].map(([, x, y]) => [+x, +y]));
}

function largestBend(points) {
  const [[x0, y0], [x1, y1]] = [points[0], points.at(-1)];
  const gaps = points.map(([x, y]) => Math.abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)));
  return Math.max(...gaps) / Math.hypot(x1 - x0, y1 - y0);
}

const PLANE = [1, '--kind', 'trajectories', '--paths', 'plane'];

test('straight flight is drawn straight, to the three decimals of the file', () => {
  const drawn = lines(...PLANE);
  expect(drawn.map((points) => largestBend(points) < 0.005)).toEqual([true, true]);
});

test('a path to the left crosses a narrowed range as its mirror image does', () => {
  const [left, right] = lines(...PLANE, '--x-range', '1.2:1.8').map((points) => points.map(([x]) => x));
  expect(right.at(-1) - right[0]).toBeGreaterThan(150);
  expect(left[0]).toBeGreaterThanOrEqual(right.at(-1));
  expect(left.at(-1)).toBeLessThanOrEqual(right[0]);
});

test('a long series has no more points than print can show', () => {
  const [points] = lines(1, '--color-by', 'particles', '--width', 40);
  expect(points.length).toBeLessThan((4 * 40 * 72) / 25.4 + 4);
});

test('a fitted power law is straight on log axes, and bends on linear ones', () => {
  const bend = (...scales) =>
    largestBend(lines(2, '--x', 'tau', '--cases', '1,2,3', '--style-by', 'particles', ...scales)[0]);
  expect(bend()).toBeLessThan(0.005);
  expect(bend('--x-scale', 'linear', '--y-scale', 'linear')).toBeGreaterThan(1);
});

test.each([
  [0.52, [0.48, 0.55], 'order 0.52 [0.48, 0.55]'],
  [0.5213, [0.5191, 0.5238], 'order 0.521 [0.519, 0.524]'],
  [-1, [-1, -1], 'order −1.00'],
  [2, [NaN, NaN], 'order 2.00'],
])('an interval has the digits that tell its ends apart: %d', (slope, interval, text) =>
  expect(orderText({ slope, interval })).toBe(text),
);

const said = (...args) =>
  here.cli('figure', ...args, '--out', 'a.csv').stderr.replace('Note: a.csv will be replaced.\n', '');

test.each([
  [[1, '--kind', 'trajectories', '--at', 1], /--at does not apply to --kind trajectories/],
  [[2, '--x', 'tau', '--cases', '1,2', '--band', 'quartiles'], /--band can only be ci or none for --kind convergence/],
  [[1, '--no-fit'], /^Note: --no-fit does not apply to --kind series[^\n]*\n$/],
  [
    ['--spec', here.write('at.json', { panels: [{ sources: [{ experiment: 1 }], at: 1 }] })],
    /at in panel 1 does not apply/,
  ],
  [[1, '--field', 'x'], /--field does not apply to --kind series/],
  [[2, '--runs', 3], /--runs applies only with --band runs/],
  [[2, '--replicate', 3], /--replicate applies only with --highlight/],
  [
    ['--spec', here.write('spec.json', { panels: [{ sources: [{ experiment: 1 }] }] }), '--y-scale', 'log'],
    /--y-scale does not apply with --spec/,
  ],
])('an option that does nothing says so: %j', (args, note) => expect(said(...args)).toMatch(note));

test('options that do something say nothing', () =>
  expect(said(2, '--band', 'runs', '--runs', 2, '--highlight', '--replicate', 2, '--dpi', 99)).not.toMatch(/appl/));

test('the full system is said to be its own reference', () => {
  expect(said(2, '--y', 'errorV')).toMatch(/full system is its own reference/);
  expect(said(2, '--y', 'errorV', '--cases', 1) + said(2, '--y', 'ssdV')).not.toMatch(/own reference/);
});

test('notes and tags stay out of a figure unless they are asked for', () => {
  const secrets = (...more) => {
    here.ok('figure', 2, ...more, '--out', 'a.svg');
    return here.read('a.svg').match(/for my eyes|unready/g);
  };
  expect([secrets(), secrets('--with-notes')]).toEqual([null, ['for my eyes', 'unready']]);
});

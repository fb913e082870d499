// What a reader must be able to tell from the picture alone.
import { describe, expect, test } from 'vitest';
import { ticksOf } from '../../src/figures/marks/ticks';
import { place } from '../support/cli';
import { drawn } from '../support/figures';

const here = place();
here.cli(
  'run',
  here.write('wild.json', {
    model: {
      equations: [
        'parameter a = 1',
        'parameter b = 1',
        'scalar y = b * uniform(0, 1)',
        'dy/dt = a * y^2',
        'observe top = max(y)',
      ],
    },
    initial: { perReplicate: true },
    method: 'full',
    particles: 2,
    replicates: 20,
    endTime: 3,
    outcomes: ['grows = last(top) > first(top)'],
    sweep: { 'model.parameters.a': [0.01, 1], 'model.parameters.b': [0.1, 1] },
  }),
);
const { n } = here.table(1, '--table', 'outcome-summary').at(-1);
const orders = here.run({
  particles: 8,
  endTime: 1,
  dt: 0.025,
  replicates: 8,
  observables: ['errorV', 'ssdV'],
  sweep: { method: ['rbm-1', 'rbm-r', 'mc'], tau: [0.1, 0.05] },
}).id;
const full = here.run({ method: 'full', particles: 8, endTime: 1 }).id;

describe('what rests on fewer runs', () => {
  test('some runs of the last case diverge', () => expect(Number(n) > 0 && Number(n) < 20).toBe(true));

  test('is written beside its marker', async () => {
    const { words } = await drawn(here, { from: 1, kind: 'outcome', x: 'model.parameters.a' });
    expect(words.filter((word) => /\/20 runs/.test(word))).toEqual([`${n}/20 runs`]);
  });

  test('is marked in its cell of a map', async () => {
    const { words } = await drawn(here, { from: 1, kind: 'map' });
    expect(words).toEqual(expect.arrayContaining(['Fewer runs', expect.stringContaining(`${n}/20`)]));
  });

  test.each([{ kind: 'series' }, { kind: 'histogram', outcome: 'first(top)' }])(
    'is said under a $kind',
    async (panel) =>
      expect((await drawn(here, { from: 1, ...panel })).words.join(' ')).toContain(`${20 - n} of 20 runs`),
  );
});

test('a label has the name of an outcome, and a note its formula', async () => {
  for (const kind of ['outcome', 'map', 'histogram']) {
    const { words, notes } = await drawn(here, { from: 1, kind });
    expect([words.join(' '), notes]).toEqual([
      expect.not.stringContaining('last('),
      expect.stringContaining('last(top)'),
    ]);
  }
});

test('a case has its colour and marker in every panel', async () => {
  const marksOf = async (...selections) => {
    const panels = selections.map((cases) => ({
      from: { experiment: orders, cases },
      kind: 'convergence',
      fit: false,
    }));
    const { svg } = await drawn(here, panels, { columns: 1 });
    const shapes = svg.matchAll(/^<(path|rect|circle) (?:d="([^"]*)")?[^>]*?fill="(#\w+)"/gm);
    return new Set([...shapes].map(([, tag, d = '', fill]) => `${tag} ${d.replace(/[^A-Z]/g, '')} ${fill}`));
  };
  const all = [1, 2, 3, 4, 5, 6];
  expect(await marksOf(all, [3, 4, 5, 6], [5, 6])).toEqual(await marksOf(all));
});

test('no two bounds have the same line', async () => {
  const { lines, rows } = await drawn(here, {
    from: { experiment: orders, cases: [1, 3] },
    y: 'errorV',
    band: 'none',
    theory: ['error', 'sharp', 'ha'],
  });
  const names = new Set(rows.map(({ layer, series }) => layer + series));
  expect(names.size).toBeGreaterThan(3);
  expect(new Set(lines.map((line) => `${line.stroke} ${line['stroke-dasharray']}`)).size).toBe(names.size);
});

test('a legend that would only say "Full" is left out', async () =>
  expect((await drawn(here, { from: full })).words).not.toContain('Full'));

test('a logarithmic axis has ticks at uneven steps, or says what it is', async () => {
  expect(ticksOf({ log: true, min: 0.08, max: 2 }, 3).length).toBeGreaterThan(10);
  const from = here.run({ particles: 8, endTime: 0.1, replicates: 2, sweep: { 'model.coupling': [1, 2, 4] } }).id;
  const { words } = await drawn(here, { from, kind: 'outcome', outcome: 'last(ssdV)' });
  expect(words.join(' ')).toContain('(log scale)');
});

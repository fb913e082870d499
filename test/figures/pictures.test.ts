// What figures show, read back from their SVG.
import { createCanvas } from '@napi-rs/canvas';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rampColor } from '../../src/figures/marks/palette';
import { typeset } from '../../src/figures/marks/tex';
import { simplified } from '../../src/figures/marks/thin';
import { ticksOf } from '../../src/figures/marks/ticks';
import { place } from '../support/cli';
import '../support/engine';
import { drawn } from '../support/figures';

const here = place();
const SMALL = { particles: 8, endTime: 1, replicates: 8 };
const run = (design) => here.run({ ...SMALL, ...design }).id;
const grid = run({
  sweep: { 'model.kernel.beta': '0.1 to 0.6 step 0.1', 'model.coupling': '1 to 6' },
  outcomes: ['low = last(ssdV) < 0.01'],
});
const beside = run({
  particles: 32,
  sweep: [{ method: ['full'] }, { batchSize: [2, 4, 8, 16, 32], tau: [0.5, 0.25, 0.2, 0.1, 0.05] }],
});
const ramp = run({ sweep: { 'model.coupling': '0.1 to 4 in 20 log' } });
const weak = run({ replicates: 40, dt: 0.05, sweep: { method: ['full', 'rbm-r', 'mc'], tau: [0.5, 0.25, 0.05] } });
const box = run({
  model: {
    equations: ['dimension 2', 'vector x = [index, 1]', 'vector v = [0, index]', 'periodic x = 10', 'dx/dt = v'],
  },
  method: 'full',
  particles: 4,
});

const ruler = createCanvas(1, 1).getContext('2d');
function boxOf({ text, x, y, size, 'text-anchor': anchor, 'font-family': family }) {
  ruler.font = `100px "${family.split(',')[0]}"`;
  const width = (ruler.measureText(text).width * size) / 100;
  return {
    left: x - width * { start: 0, middle: 0.5, end: 1 }[anchor],
    width,
    top: y - 0.75 * size,
    height: 0.85 * size,
    text,
  };
}

/** Texts that leave the page, or touch another. */
function collisions({ texts, width, height }) {
  const boxes = texts.filter(({ isUpright }) => !isUpright).map(boxOf);
  const touch = (a, b) =>
    a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
  return boxes
    .filter(
      (a, k) =>
        a.left < 0 ||
        a.left + a.width > width ||
        a.top < 0 ||
        a.top + a.height > height ||
        boxes.slice(0, k).some((b) => touch(a, b)),
    )
    .map(({ text }) => text);
}

const looksOf = ({ lines }) => lines.map((line) => `${line.stroke} ${line['stroke-dasharray']}`);

describe('a legend', () => {
  test('names every key in which a few cases of a sweep differ', async () => {
    const { words } = await drawn(here, { from: { experiment: grid, cases: [1, 8, 15] } });
    expect(words).toEqual(expect.arrayContaining(['κ = 1, β = 0.1', 'κ = 2, β = 0.2', 'κ = 3, β = 0.3']));
  });

  test('names every difference between experiments, in itself or under the figure', async () => {
    const from = [
      { experiment: grid, cases: [8, 9] },
      { experiment: beside, cases: [3] },
    ];
    const text = (await drawn(here, { from })).words.join(' ');
    for (const part of ['κ = 2', 'κ = 3', 'β = 0.2', 'β = 0.25', 'N = 32', 'τ = 0.25']) expect(text).toContain(part);
  });

  test('gives way to small multiples, in each of which every line looks different', async () => {
    const figure = await drawn(here, { from: grid });
    expect([figure.frames.length, figure.lines.length]).toEqual([6, 36]);
    for (let k = 0; k < 6; k++) {
      expect(new Set(looksOf(figure).slice(6 * k, 6 * k + 6)).size).toBe(6);
      expect(figure.words).toEqual(expect.arrayContaining([`κ = ${k + 1}`, `β = 0.${k + 1}`]));
    }
    expect([new Set(figure.rows.map(({ panel }) => panel)), collisions(figure)]).toEqual([new Set(['1']), []]);
  });

  test("gives way to a colour bar, which has every line's colour", async () => {
    const figure = await drawn(here, { from: ramp });
    const bar = new Set(figure.rects.map(({ fill }) => fill));
    expect([figure.lines.filter(({ stroke }) => bar.has(stroke)).length, collisions(figure)]).toEqual([20, []]);
    expect(figure.words).toContain('Coupling κ');
  });

  test('calls the full system by its name, and gives its look to no other', async () => {
    const figure = await drawn(here, { from: beside });
    expect(figure.words.filter((text) => /^Full|^τ = 0.1$/.test(text))).toEqual(['τ = 0.1', 'Full, dt = 0.1']);
    expect(figure.words.join(' ')).toContain('RBM-r');
    const solid = figure.lines.filter((line) => !line['stroke-dasharray']);
    expect(new Set(solid.map(({ stroke }) => stroke))).toEqual(new Set(['#1a1a1a']));
  });

  test('keeps theory in dashes that no case has', async () => {
    const from = { experiment: beside, cases: [2, 3, 4, 5, 6] };
    const [plain, overlaid] = [[], ['error']].map((theory) => ({ from, y: 'errorV', styleBy: 'tau', theory }));
    const dashesOf = async (panel) => new Set((await drawn(here, panel)).lines.map((line) => line['stroke-dasharray']));
    expect([(await dashesOf(plain)).size, (await dashesOf(overlaid)).size]).toEqual([5, 6]);
  });

  test('has no entry for what is not drawn, and says so', async () => {
    const { words, notes } = await drawn(here, {
      from: { experiment: beside, cases: [1, 5] },
      y: 'errorV',
      yScale: 'log',
    });
    expect(words).not.toContain('Full');
    expect(notes).toMatch(/Not drawn.*Full/);
  });

  test('can be reworded, and says when there is no such entry', async () => {
    const { words, notes } = await drawn(here, {
      from: { experiment: grid, cases: [1, 8] },
      rename: { 'κ = 1': 'weak', nothing: 'x' },
    });
    expect(words).toContain('weak');
    expect(notes).toMatch(/no entry "nothing"/);
  });
});

describe('long texts that differ only at their ends', () => {
  const formulas = [0.1, 0.5, 0.9].map((end) => `exp(-r) / 2 + ${'0.01 / (1 + r^2) + '.repeat(5)}${end}`);
  const from = run({
    model: { kernel: { type: 'expression', formula: '1' } },
    sweep: { 'model.kernel.formula': formulas, method: ['rbm-1', 'rbm-r', 'round-robin', 'mc', 'full'] },
  });
  const outcome = 'last(ssdV)';

  test('keep a colour and a whole legend entry each', async () => {
    const figure = await drawn(here, { from: { experiment: from, where: { method: 'rbm-1' } } });
    expect([new Set(looksOf(figure)).size, collisions(figure)]).toEqual([3, []]);
    for (const formula of formulas) expect(figure.words.join(' ')).toContain(formula);
  });

  test.each([
    { kind: 'outcome', x: 'formula' },
    { kind: 'map', x: 'method', by: 'formula' },
  ])('are numbered on the axis of %j, and spelled out under it', async (panel) => {
    const figure = await drawn(here, { from, outcome, ...panel });
    expect([figure.words.filter((text) => /^\[\d]$/.test(text)).length >= 3, collisions(figure)]).toEqual([true, []]);
    formulas.forEach((formula, k) => expect(figure.words.join(' ')).toContain(`[${k + 1}] ${formula}`));
  });

  test('are numbered on a colour bar too, which leaves the plot its room', async () => {
    const many = Array.from({ length: 14 }, (_, k) => `${formulas[0]} + ${k}`);
    const figure = await drawn(here, {
      from: run({ model: { kernel: { type: 'expression', formula: '1' } }, sweep: { 'model.kernel.formula': many } }),
    });
    expect([figure.frames[0].width > figure.width / 2, collisions(figure)]).toEqual([true, []]);
    many.forEach((formula, k) => expect(figure.words.join(' ')).toContain(`[${k + 1}] ${formula}`));
  });

  test('and names that do not fit side by side are all written, upwards', async () => {
    const { texts } = await drawn(here, { from, outcome, kind: 'map', x: 'method', by: 'formula' });
    const upright = texts.filter(({ isUpright }) => isUpright).map(({ text }) => text);
    expect(upright).toEqual(expect.arrayContaining(['RBM-1', 'RBM-r', 'Round robin', 'MC', 'Full']));
  });
});

describe('orders', () => {
  test('leave round-off out, and strike it through', async () => {
    const { rows, words, notes } = await drawn(here, {
      from: { experiment: beside, where: { tau: 0.25 } },
      kind: 'convergence',
    });
    const xs = (layer) => rows.filter((row) => row.layer === layer).map(({ x }) => x);
    expect([xs('fit'), xs('doubt'), words.includes('Round-off')]).toEqual([['2', '16'], ['32'], true]);
    expect(notes).toMatch(/leaves out 1 point \(round-off\)/);
  });

  test('can be left out, and their points can have intervals', async () => {
    const { rows, words } = await drawn(here, {
      from: { experiment: beside, where: { batchSize: 4 } },
      kind: 'convergence',
      fit: false,
      band: 'ci',
    });
    expect(words.join()).not.toMatch(/order|slope/);
    expect(rows.filter(({ layer, low, y, high }) => layer === 'markers' && +low < +y && +y < +high)).toHaveLength(5);
  });

  test('of the weak error cross out what noise hides', async () => {
    const { rows, words } = await drawn(here, {
      from: { experiment: weak, where: { method: 'rbm-r' } },
      kind: 'convergence',
      y: 'ssdX',
      at: 1,
      minus: 'method=full',
    });
    const summary = here.table(weak, '--at', 1).filter(({ observable }) => observable === 'ssdX');
    const markers = rows.filter(({ layer }) => layer === 'markers');
    expect(markers.map(({ y }) => +y)).toEqual(
      [5, 4, 3].map((k) => expect.closeTo(Math.abs(summary[k].mean - summary[k - 3].mean), 13)),
    );
    const hidden = markers.filter(({ low }) => low === '0').map(({ x }) => x);
    expect([
      rows.filter(({ layer }) => layer === 'doubt').map(({ x }) => x),
      words.includes('Within sampling noise'),
    ]).toEqual([hidden, true]);
  });
});

test('the labels of work stay apart and on the page, and its CSV has the swept value', async () => {
  const figure = await drawn(here, { from: { experiment: weak, cases: [4, 5, 6, 7, 8, 9] }, kind: 'work' });
  expect(collisions(figure)).toEqual([]);
  expect(figure.rows.filter(({ layer }) => layer === 'markers').map(({ value }) => value)).toEqual(
    '0.05 0.25 0.5 0.05 0.25 0.5'.split(' '),
  );
});

test('every axis has two labels or more', () =>
  fc.assert(
    fc.property(
      fc.double({ min: -9, max: 9, noNaN: true }),
      fc.double({ min: 0.001, max: 4, noNaN: true }),
      fc.boolean(),
      (from, span, log) => {
        const [min, max] = [from, from + span].map((end) => (log ? 10 ** end : end));
        return ticksOf({ log, min, max }).filter(({ label }) => label).length > 1;
      },
    ),
    { numRuns: 3000 },
  ));

describe('a page', () => {
  const LONG =
    'A title that goes on and on about the decay of the velocity spread under random batches with replacement';
  const one = { from: { experiment: grid, cases: [1] } };

  test('wraps long titles and labels, and loses no word', async () => {
    const figure = await drawn(here, { ...one, title: LONG, xLabel: LONG }, { title: LONG });
    expect([figure.words.join(' ').split(LONG).length - 1, collisions(figure)]).toEqual([3, []]);
  });

  test('says which panel a note is of, and draws the others beside an empty one', async () => {
    const { notes, frames, words } = await drawn(here, [
      { from: { experiment: grid, cases: [] } },
      { ...one, band: 'quartiles' },
    ]);
    expect(notes).toMatch(/^\(a\) Nothing to draw.*\n\(b\) Lines.*quartiles/);
    expect([frames.length, words.some((text) => text.includes('no case is chosen'))]).toEqual([1, true]);
    await expect(drawn(here, [one, { ...one, y: 'ssdW' }])).rejects.toThrow(/^y: in panel \(b\)/);
  });

  test('sets TeX in italics and scripts, in Computer Modern if asked', async () => {
    const { texts, svg } = await drawn(here, { ...one, xLabel: 'Step $\\tau_0^{1/2}$' }, { font: 'serif' });
    const [tau, below, above] = texts.slice(texts.findIndex(({ text }) => text === 'τ'));
    expect([tau['font-family'].split(',')[0], below.text, above.text, below.x]).toEqual([
      'CMU Serif Italic',
      '0',
      '1/2',
      above.x,
    ]);
    expect([above.y < tau.y, below.y > tau.y, above.size < tau.size]).toEqual([true, true, true]);
    expect(svg).toContain('@font-face{font-family:"CMU Serif"');
  });

  test('leaves dollars and broken TeX as typed', async () => {
    expect(typeset('$5 and $10')).toBeUndefined();
    const { words, notes } = await drawn(here, { ...one, title: 'a $\\taux$' });
    expect(words).toContain('a $\\taux$');
    expect(notes).toMatch(/written as it was typed. Undefined control sequence/);
  });

  test('drops the points that print cannot show, and moves no line', () => {
    const x = Array.from({ length: 10_001 }, (_, k) => k / 50);
    const y = x.map((at, k) => (k === 7000 ? NaN : 50 * Math.sin(at / 20)));
    const kept = simplified(x, y, 0.04);
    expect([kept.length < 200, kept.filter((k) => Math.abs(k - 7000) < 2)]).toEqual([true, [6999, 7000, 7001]]);
    const gaps = kept.slice(1).map((to, k) => Math.abs(y[(kept[k] + to) >> 1] - (y[kept[k]] + y[to]) / 2) || 0);
    // Measured upright, on slopes of up to 2.5, and half a point off the middle.
    expect(Math.max(...gaps)).toBeLessThan(0.04 * Math.hypot(1, 2.5) + 0.025);
  });
});

describe('a map', () => {
  const MAP = { from: grid, kind: 'map', x: 'beta', by: 'kappa' };

  test("has each case's probability in its place and colour", async () => {
    const {
      rows,
      rects,
      frames: [frame],
    } = await drawn(here, MAP);
    const summary = here.table(grid, '--table', 'outcome-summary');
    expect(rows.map(({ x, y, value, low, high }) => [x, y, value, low, high])).toEqual(
      summary.map((row) => [row['model.kernel.beta'], row['model.coupling'], row.mean, row.low, row.high]),
    );
    expect(new Set(summary.map(({ mean }) => mean)).size).toBeGreaterThan(2);
    for (const { x, y, value } of rows) {
      const [across, down] = [frame.x + (frame.width * (x - 0.05)) / 0.6, frame.y + (frame.height * (6.5 - y)) / 6];
      const cell = rects.findLast(
        (rect) =>
          rect.fill !== 'none' &&
          across > rect.x &&
          across < rect.x + rect.width &&
          down > rect.y &&
          down < rect.y + rect.height,
      );
      expect(cell.fill).toBe(rampColor(+value));
    }
  });

  test.each(['10 * beta', '10 * x', 'kappa = 10 * beta', 'y > 10 * x', 'kappa / 10'])(
    'draws the boundary %s',
    async (curve) => {
      const points = (await drawn(here, { ...MAP, curve })).rows.filter(({ layer, x }) => layer === 'guide' && x);
      expect(points.length).toBeGreaterThan(100);
      expect(Math.max(...points.map(({ x, y }) => Math.abs(y - 10 * x)))).toBeLessThan(1e-12);
    },
  );

  test('draws a level line where the cells say', async () => {
    const { rows } = await drawn(here, { ...MAP, outcome: 'kappa + 10 * beta', contour: [7.5] });
    const points = rows.filter(({ layer }) => layer === 'contour');
    expect([points.length, Math.max(...points.map(({ x, y }) => Math.abs(+y + 10 * x - 7.5))) < 1e-12]).toEqual([
      10,
      true,
    ]);
  });
});

test('an outcome shows the runs that never get there, and is fitted only if asked', async () => {
  const panel = { from: { experiment: grid, where: { beta: 0.1 } }, kind: 'outcome', outcome: 'when(ssdV < 0.01)' };
  const { rows, words } = await drawn(here, panel);
  expect([rows.find(({ layer }) => layer === 'markers').y, rows.some(({ layer }) => layer === 'fit')]).toEqual([
    'Infinity',
    false,
  ]);
  expect(words).toEqual(expect.arrayContaining(['8/8 never', 'Never, in half the runs or more']));
  expect((await drawn(here, { ...panel, outcome: '3 * kappa^2', fit: true })).words).toContain(
    'RBM-r: fitted order 2.00',
  );
});

test('a histogram pools the particles of all replicates, under its curve', async () => {
  const { rows, notes } = await drawn(here, {
    from: { experiment: grid, cases: [1] },
    kind: 'histogram',
    of: 'index',
    curve: '1 / N',
  });
  expect(new Set(rows.map(({ y }) => y))).toEqual(new Set(['0.125']));
  expect(notes).toContain('particles of 8 runs');
});

test('snapshots show the box to scale, and each particle where it is', async () => {
  const { frames, rows, paths, words } = await drawn(here, {
    from: box,
    kind: 'snapshots',
    at: [0, 1],
    colorBy: 'cluster(1.2)',
  });
  expect(words).toEqual(expect.arrayContaining(['t = 0, 1 cluster', 't = 1, 4 clusters']));
  expect(rows.filter(({ panel }) => panel === '2').map(({ x, y }) => [+x, Math.round(y)])).toEqual([
    [1, 2],
    [2, 3],
    [3, 4],
    [4, 5],
  ]);
  const { x, y, width, height } = frames[1];
  expect(width).toBeCloseTo(height, 1);
  const dots = paths.findLast(({ d }) => d.includes('A')).points;
  expect(dots.map(([across, down]) => [(10 * (across - 1.4 - x)) / width, 10 - (10 * (down - y)) / height])).toEqual(
    [1, 2, 3, 4].map((i) => [expect.closeTo(i, 2), expect.closeTo(i + 1, 2)]),
  );
});

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { loadImage } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { lacks, place, rowsOfCsv } from '../../support/cli';

const here = place();
here.run({
  name: 'orders',
  dt: 0.025,
  endTime: 2,
  replicates: 200,
  observables: ['errorV', 'ssdV'],
  sweep: { method: ['rbm-1', 'rbm-r'], tau: [0.1, 0.05, 0.025] },
});
here.run({
  model: { kernel: { type: 'constant' } },
  dimension: 2,
  particles: 8,
  endTime: 1,
  replicates: 2000,
  observables: ['ssdV', 'errorV'],
});
here.cli(
  'run',
  here.write('wild.json', { replicates: 3, sweep: [{ 'model.coupling': [900] }, { 'model.kernel.type': ['cutoff'] }] }),
);

function plotted(...args) {
  const { status, stderr } = here.cli('figure', ...args, '--out', 'plot.csv', '--out', 'plot.svg');
  expect(status, stderr).toBe(0);
  const rows = rowsOfCsv(here.read('plot.csv'));
  expect(here.read('plot.svg').replace(/base64,[^)]*|<metadata>.*<\/metadata>/g, '')).not.toMatch(/nan|inf(?!in)/i);
  return {
    notes: stderr,
    rows,
    of: (layer, series, column = 'y') =>
      rows.filter((row) => row.layer === layer && series.test(row.series)).map((row) => Number(row[column])),
  };
}

const statistic = (id, number, observable, name) =>
  here
    .table(id, '--case', number)
    .filter((row) => row.observable === observable)
    .map((row) => Number(row[name]));

test.each([
  ['5-95', 'q05', 'q95'],
  ['quartiles', 'q25', 'q75'],
  ['min-max', 'min', 'max'],
])('the %s band and the median are those of the summary', (band, low, high) => {
  const { of } = plotted(1, '--y', 'ssdV', '--cases', 2, '--band', band);
  expect([of('band', /./, 'low'), of('line', /./), of('band', /./, 'high')]).toEqual(
    [low, 'median', high].map((name) => statistic(1, 2, 'ssdV', name)),
  );
});

test("a mean's confidence band is Student's, and division scales it", () => {
  const { of } = plotted(
    1,
    '--where',
    'method=RBM-1',
    '--where',
    'tau=0.05',
    '--statistic',
    'mean',
    '--band',
    'ci',
    '--divide',
    'sqrt-tau',
  );
  const [mean, sem] = ['mean', 'sem'].map((name) => statistic(1, 2, 'errorV', name)[9]);
  expect(of('band', /./, 'high')[9]).toBeCloseTo((mean + 1.971957 * sem) / Math.sqrt(0.05), 8);
});

test('individual runs are the stored ones', () => {
  const { of } = plotted(
    1,
    '--cases',
    1,
    '--band',
    'runs',
    '--runs',
    3,
    '--highlight',
    '--replicate',
    50,
    '--divide',
    'sqrt-f',
  );
  const stored = (replicate) =>
    here
      .table(1, '--table', 'runs', '--case', 1, '--replicate', replicate)
      .map(({ errorV }) => errorV / Math.sqrt(1 - 1 / 63));
  expect([of('line', /replicate 3$/), of('line', /^Replicate 50/), of('line', /replicate 4$/)]).toEqual([
    stored(3),
    stored(50),
    [],
  ]);
});

test('trajectories are the replayed states', () => {
  const states = here
    .table(2, '--table', 'states', '--at', 'all', '--replicate', 4)
    .filter(({ particle }) => particle === '3');
  expect(plotted(2, '--kind', 'trajectories', '--replicate', 4, '--component', 2).of('line', /particle 3$/)).toEqual(
    states.map(({ v2 }) => Number(v2)),
  );
  expect(
    plotted(2, '--kind', 'trajectories', '--replicate', 4, '--paths', 'plane').of('line', /particle 3$/, 'x'),
  ).toEqual(states.map(({ x1 }) => Number(x1)));
});

test('a convergence plot has the peaks, their order with its interval, and a guide', () => {
  const { rows, of } = plotted(1, '--x', 'tau');
  expect(of('markers', /RBM-r/)).toEqual(
    [6, 5, 4].map((number) => Math.max(...statistic(1, number, 'errorV', 'mean'))),
  );
  const [order, low, high] = /order (.*) \[(.*), (.*)\]/
    .exec(rows.find(({ layer }) => layer === 'fit').series)
    .slice(1)
    .map(Number);
  expect(low < order && order < high && Math.abs(order - 0.5) < 0.1).toBe(true);
  const [from, to] = of('guide', /slope 0.5/);
  expect(to / from).toBeCloseTo(2, 12);
  expect(plotted(1, '--x', 'tau', '--at', 1).of('markers', /RBM-1/).at(-1)).toBe(statistic(1, 1, 'errorV', 'mean')[10]);
});

test('work against precision has a measured cost for each case', () => {
  expect(
    plotted(1, '--kind', 'work')
      .of('markers', /./, 'x')
      .filter((seconds) => seconds > 0),
  ).toHaveLength(6);
});

test('the bounds lie over the data, with their constants said', () => {
  const flocking = plotted(1, '--cases', 4, '--y', 'ssdV', '--theory', 'flocking');
  expect(flocking.of('guide', /Theorem 1/).filter((bound, k) => bound > flocking.of('line', /./)[k])).toHaveLength(20);
  expect(flocking.notes).toMatch(
    /ψ₀ = .*after the fact.*C₁ = .*C₂ = .*C₃ = .*decays at the rate .*guaranteed.*flocking condition holds/,
  );
  const errors = plotted(1, '--cases', '1,4', '--theory', 'error,ha');
  expect([...new Set(errors.rows.filter(({ layer }) => layer === 'guide').map(({ series }) => series))]).toEqual([
    'RBM-1, RBM-1 remark, C fitted',
    'RBM-r, Theorem 3, C fitted',
    'RBM-1, Ha et al., C fitted',
  ]);
});

test('one C serves all the cases of a theorem, and each says its own', () => {
  const { notes, of } = plotted(1, '--where', 'method=rbm-1', '--theory', 'error');
  const own = [...notes.matchAll(/alone it needs C = ([\d.]+\d)/g)].map(([, value]) => Number(value));
  expect([new Set(own).size, notes]).toEqual([
    3,
    expect.stringContaining(`fitted C = ${Math.max(...own)}, one for all 3 cases`),
  ]);
  // At t = 0 the bound is √(C·(τF + τ²)), whatever the case.
  const implied = [0.1, 0.05, 0.025].map(
    (tau) => of('guide', new RegExp(`= ${tau},`))[0] ** 2 / (tau * (62 / 63) + tau * tau),
  );
  expect(implied).toEqual(Array(3).fill(expect.closeTo(implied[0], 12)));
  expect(implied[0]).toBeCloseTo(Math.max(...own), 3);
});

test("the flocking condition bounds the full system's diameters, and a mean velocity withholds Theorem 3", () => {
  const { id } = here.run({
    initial: { meanVelocity: [3] },
    replicates: 5,
    observables: ['diameterV', 'errorV'],
    sweep: { method: ['full', 'rbm-r'] },
  });
  const { notes, of } = plotted(id, '--y', 'diameterV,errorV', '--theory', 'flocking,sharp');
  expect(notes).toMatch(/Full: diameterX stays below x∞ = \d[^]*withheld for RBM-r: it assumes a mean velocity of 0/);
  expect(of('guide', /Flocking condition/).filter((bound, k) => bound > of('line', /Full/)[k])).toHaveLength(100);
});

test('the exact expectation meets the mean', () => {
  const { of } = plotted(2, '--theory', 'exact');
  expect(Math.abs(of('guide', /Exact/)[5] - of('line', /./)[5])).toBeLessThan(4.5 * statistic(2, 1, 'ssdV', 'sem')[5]);
});

test('theory is withheld with the reason, and diverged runs and zeros leave gaps', () => {
  const { notes, rows, of } = plotted(3, '--y', 'ssdV,errorV', '--theory', 'flocking');
  expect(notes).toMatch(/withheld for .*step is too large[^]*withheld for .*kernel jumps[^]*3 of 6 runs diverged/);
  expect(of('guide', /./)).toEqual([]);
  expect(rows.some(({ layer, y }) => layer === 'line' && y === '')).toBe(true);
});

test('cases of different experiments and time grids share a panel', () => {
  expect(new Set(plotted(1, 2, '--y', 'ssdV', '--band', 'none').rows.map(({ series }) => series)).size).toBe(7);
});

const TITLE = 'τ ψ ℓ² <b>&"x"';

test.skipIf(lacks('pdftotext'))('a PDF is vector, with its text, font, size and design', () => {
  here.ok('figure', 1, '--title', TITLE, '--size', 'double', '--out', 'a.pdf');
  const poppler = (...args) => execFileSync(args[0], args.slice(1), { cwd: here.folder, encoding: 'utf8' });
  expect(poppler('pdftotext', 'a.pdf', '-')).toContain(TITLE);
  expect(poppler('pdffonts', 'a.pdf').trim().split('\n').slice(2)).toEqual([
    expect.stringMatching(/DejaVuSans.* yes yes yes/),
  ]);
  expect(poppler('pdfimages', '-list', 'a.pdf').trim().split('\n')).toHaveLength(2);
  const info = poppler('pdfinfo', 'a.pdf');
  expect(Number(/Page size: +([\d.]+)/.exec(info)[1])).toBeCloseTo((175 / 25.4) * 72, 0);
  expect(JSON.parse(/Subject: +(.*)/.exec(info)[1]).experiments[0].design).toEqual(JSON.parse(here.ok('show', 1)));
});

test('an SVG has real text, its font and its design', async () => {
  here.ok('figure', 1, '--title', `${TITLE}\x07`, '--out', 'a.svg');
  const svg = here.read('a.svg');
  expect(svg).toContain('>τ ψ ℓ² &lt;b&gt;&amp;"x"</text>');
  expect(svg).toMatch(/width="85mm"[^]*<metadata>.*"name":"orders"[^]*@font-face[^]*10⁻²<\/text>/);
  expect(svg).not.toMatch(/<image|<b>/);
  expect((await loadImage(Buffer.from(svg))).width).toBeGreaterThan(0);
});

test('a PNG has the chosen resolution and its design', async () => {
  here.ok('figure', 1, '--width', 50.8, '--height', 38.1, '--dpi', 200, '--out', 'a.png');
  const png = readFileSync(here.path('a.png'));
  const { width, height } = await loadImage(png);
  expect([width, height, png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([400, 300, 7874]);
  expect(png.includes('"name":"orders"')).toBe(true);
});

test('a description in a file draws too', () => {
  here.write('spec.json', {
    size: 'double',
    panels: [{ sources: [{ experiment: 2 }] }, { kind: 'trajectories', sources: [{ experiment: 2 }] }],
  });
  expect(new Set(plotted('--spec', 'spec.json').rows.map(({ panel }) => panel))).toEqual(new Set(['1', '2']));
});

test.each([
  [['--y', 'energy'], /y: "energy" was not recorded. Use one of errorV, ssdV/],
  [['--band', 'quartile'], /Did you mean "quartiles"/],
  [['--x', 'particles'], /does not take two positive values.*Use tau/],
  [['--x', 'tau', '--at', 0.05], /not a recorded time/],
  [['--color-by', 'tua'], /Did you mean "tau"/],
  [['--y-range', '0:1'], /cannot be on a log axis/],
  [['--where', 'tau=7'], /no case of experiment 1 has tau = "7"/],
  [['--out', 'bad.jpg'], /no known ending/],
])('%j is refused, and nothing written', (args, message) => {
  expect(here.cli('figure', 1, '--out', 'bad.pdf', ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(here.path('bad.pdf'))).toBe(false);
});

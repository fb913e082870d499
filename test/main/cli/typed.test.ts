// Everything that the command line does, on models typed as equations.
import { describe, expect, test } from 'vitest';
import { plainPeriod } from '../../../src/engine/cucker-smale/plain/methods';
import { runSeconds } from '../../../src/engine/design/cost';
import { runDesign } from '../../../src/engine/library';
import { bitsOf, place, rowsOfCsv } from '../../support/cli';
import { caseOf, largestGap, zip } from '../../support/engine';

const BOX = `# Headings in a box
dimension 2
parameter σ = 0.5
parameter L = 6
vector x = uniform(0, L)
scalar θ = uniform(0, 2 * pi)
scalar speed = uniform(0.5, 1)
periodic x = L
dx/dt = speed * [cos(θ), sin(θ)]
dθ/dt = sum_j(sin(θ_j - θ) * exp(-r) / (1 + r), r < 1) + σ * noise
observe order = norm(mean([cos(θ), sin(θ)]))
observe groups = clusters(0.5)
`;

const DESIGN = {
  model: { file: 'box.txt' },
  particles: 30,
  endTime: 1,
  replicates: 6,
  observables: ['order', 'groups', 'errorX', 'fastest = max(speed)'],
  sweep: { method: ['full', 'rbm-1', 'rbm-r', 'mc'], 'model.parameters.sigma': [0.1, 1] },
};

function boxed(design = DESIGN, ...args) {
  const here = place();
  here.write('box.txt', BOX);
  here.run(design, ...args);
  return here;
}

describe('an experiment on a model file', () => {
  const here = boxed();

  test('stores what the library computes, and keeps the text when the file changes', () => {
    here.write('box.txt', 'scalar y = 0');
    const results = runDesign({ ...DESIGN, model: { equations: BOX } });
    const rows = here.table(1, '--table', 'runs', '--case', 6, '--replicate', 4);
    expect(Object.keys(rows[0]).slice(7)).toEqual([
      'model.parameters.sigma',
      'replicate',
      't',
      'order',
      'groups',
      'errorX',
      'fastest',
    ]);
    expect(rows.map(({ errorX }) => Number(errorX))).toEqual([...results[5].series('errorX', 4)]);
    expect(here.json('verify', 1)).toEqual({ checked: 48, differing: [], wrongSummaries: [] });
  });

  test('is shown as a file that runs anywhere to the same bits, and merges', () => {
    const other = place();
    other.run(here.ok('show', 1));
    other.ok('merge', here.db);
    expect([bitsOf(other.db, 1), bitsOf(other.db, 2)]).toEqual([bitsOf(here.db), bitsOf(here.db)]);
  });

  test('resumes to the bits of an unbroken run', () => {
    const other = boxed({ ...DESIGN, replicates: 2 });
    other.ok('resume', 1, '--add', 4);
    expect(bitsOf(other.db)).toBe(bitsOf(here.db));
  });

  test('exports states by field, which start another experiment', () => {
    const csv = here.ok('export', 1, '--table', 'states', '--case', 4, '--replicate', 2);
    expect(csv.split('\r\n')[0]).toBe('case,replicate,t,particle,x1,x2,theta,speed');
    const other = place();
    other.run({ model: { equations: BOX }, initial: { file: other.write('state.csv', csv) }, replicates: 1 });
    const fields = (text) => text.split('\r\n').map((line) => line.split(',').slice(3).join());
    expect(fields(other.ok('export', 1, '--table', 'states', '--at', 0))).toEqual(fields(csv));
    const third = place();
    third.run(other.ok('show', 1));
    expect(bitsOf(third.db)).toBe(bitsOf(other.db));
  });

  test('is drawn by its parameters, with the theory withheld', () => {
    const { stderr } = here.cli('figure', 1, '--where', 'method=rbm-1', '--theory', 'flocking', '--out', 'a.svg');
    expect(stderr).toMatch(/is withheld: it is about the built-in Cucker-Smale model/);
    for (const text of ['σ = 0.1', 'σ = 1', 'order']) expect(here.read('a.svg')).toContain(`>${text}</text>`);
    here.ok('figure', 1, '--x', 'model.parameters.sigma', '--y', 'groups', '--out', 'b.csv');
    expect(new Set(rowsOfCsv(here.read('b.csv')).map(({ x }) => x))).toEqual(new Set(['0.1', '1']));
    expect(here.cli('figure', 1, '--where', 'model.parameters.sigm=1', '--out', 'c.svg').stderr).toMatch(
      /Did you mean "model.parameters.sigma"/,
    );
  });

  test('has a single run that stands out from the full system', () => {
    const colours = (...more) => {
      here.ok('figure', 1, '--cases', 1, '--band', 'none', ...more, '--out', 'one.svg');
      return new Set(here.read('one.svg').match(/stroke="[^"]*"/g)).size;
    };
    expect(colours('--highlight')).toBe(colours() + 1);
  });

  test('has paths that break at the edge of the box, and of any field', () => {
    here.ok('figure', 1, '--kind', 'trajectories', '--paths', 'x', '--cases', 1, '--out', 'paths.csv');
    const rows = rowsOfCsv(here.read('paths.csv'));
    const steps = rows
      .slice(1)
      .flatMap((row, k) => (row.series === rows[k].series && row.y && rows[k].y ? Math.abs(row.y - rows[k].y) : []));
    expect([Math.max(...steps) <= 0.1, rows.some(({ y }) => y === '')]).toEqual([true, true]);
    here.ok('figure', 1, '--kind', 'trajectories', '--field', 'θ', '--cases', 1, '--out', 'theta.svg');
    expect(here.read('theta.svg')).toContain('>θ</text>');
  });

  test('beside the built-in model is told apart in the legend', () => {
    const other = place();
    other.run({ name: 'Tuned', replicates: 2 });
    other.run({
      name: 'Typed',
      model: { equations: ['vector v = normal()', 'dv/dt = mean_j(v_j - v)'] },
      replicates: 2,
    });
    other.ok('figure', 1, 2, '--out', 'both.svg');
    for (const text of ['#1 Tuned', '#2 Typed']) expect(other.read('both.svg')).toContain(`>${text}</text>`);
  });
});

test('a mistake in a model file is named by that file, and nothing is stored', () => {
  const here = place();
  here.write('box.txt', `\ufeff${BOX.replace('σ * noise', 'sigm * noise').replaceAll('\n', '\r\n')}`);
  expect(here.cli('run', here.write('design.json', DESIGN))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(
      /^model.file: box.txt: line 10, column 58: "sigm" is not known. Did you mean "sigma"/,
    ),
  });
  expect(here.cli('check', here.write('lost.json', { model: { file: 'lost.txt' } })).stderr).toMatch(
    /^model.file: .*no such file/,
  );
  expect(here.json('list')).toEqual([]);
});

test("the estimate knows that cell lists cost O(N), and the paper's study refuses another model", () => {
  const here = place();
  const seconds = (particles, summation) => {
    const model = { equations: BOX, parameters: { L: Math.sqrt(particles) } };
    return runSeconds(caseOf({ model, particles, summation, method: 'full' }).parameters);
  };
  expect(seconds(1e5, 'auto') / seconds(1e4, 'auto')).toBeCloseTo(10, 0);
  expect(seconds(1e5, 'direct') / seconds(1e5, 'auto')).toBeGreaterThan(100);
  expect(
    here.cli('paper', '--with', here.write('design.json', { model: { equations: BOX } }), '--out', 'paper').stderr,
  ).toMatch(/^model.equations: the paper's study is of the built-in/);
});

test.each([
  { method: 'full', particles: 30_000, endTime: 5 },
  { method: 'full', particles: 3001, summation: 'direct', endTime: 1 },
  { method: 'rbm-1', particles: 60_001, batchSize: 2, endTime: 16 },
  { method: 'rbm-r', particles: 30_000, batchSize: 40, endTime: 3 },
  { method: 'rbm-1', particles: 6000, batchSize: 1500, endTime: 2 },
  { method: 'rbm-1', particles: 30_000, batchSize: 3, nearRadius: 0.5, endTime: 5 },
  { method: 'mc', particles: 30_000, batchSize: 4, nearRadius: 0.5, endTime: 5 },
])('one large run has the same bits alone and shared between three workers: %j', (design) => {
  const model = {
    equations: BOX.replace('+ σ', '- 0.1 * mean(θ) + σ'),
    parameters: { L: Math.sqrt(design.particles) },
  };
  const whole = { ...design, model, replicates: 1, recordEvery: 1000, observables: ['order', 'groups', 'ssdTheta'] };
  // Only a run that is long enough is shared.
  expect(runSeconds(caseOf(whole).parameters)).toBeGreaterThan(0.1);
  const [alone, shared] = [1, 3].map((workers) => bitsOf(boxed(whole, '--workers', workers).db));
  expect(shared).toBe(alone);
});

describe('the batches table', () => {
  test.each(['full', 'rbm-1', 'rbm-r', 'mc'])('lets the plain statement check a run of %s', (method) => {
    const here = place();
    here.run({ method, particles: 7, batchSize: 3, endTime: 0.4, replicates: 2 });
    const run = ['--replicate', method === 'full' ? 1 : 2];
    const flockAt = (at) => {
      const rows = here.table(1, '--table', 'states', '--at', at, ...run);
      return { x: rows.map(({ x1 }) => [Number(x1)]), v: rows.map(({ v1 }) => [Number(v1)]) };
    };
    const rows = here.table(1, '--table', 'batches', ...run);
    expect(Object.keys(rows[0])).toEqual(['case', 'replicate', 'period', 'batch', 'particle']);
    const dynamics = { psi: (r) => (1 + r * r) ** -0.25, coupling: 1, integrator: 'euler', dt: 0.1, substeps: 1 };
    const end = [...Map.groupBy(rows, ({ period }) => period).values()].reduce((flock, own) => {
      const batches = [...Map.groupBy(own, ({ batch }) => batch).values()].map((members) =>
        members.map(({ particle }) => particle - 1),
      );
      return plainPeriod(method, flock, batches, dynamics);
    }, flockAt(0));
    expect(largestGap(zip(end), zip(flockAt(0.4)))).toBeLessThan(1e-14);
  });
});

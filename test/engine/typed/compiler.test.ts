import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitOrder } from '../../../src/engine/analysis/inference';
import { rowsOf } from '../../../src/engine/base/state';
import { periodsOf } from '../../../src/engine/case/parameters';
import { FLOCK_OBSERVABLES } from '../../../src/engine/cucker-smale/model';
import { observableOf, runsOf } from '../../../src/engine/design/parameters';
import { valueOfNode } from '../../../src/engine/language/plain/evaluate';
import { runCase, runDesign } from '../../../src/engine/library';
import { Machine } from '../../../src/engine/machine/machine';
import { wassersteinOf } from '../../../src/engine/record/wasserstein';
import { simulate } from '../../../src/engine/run/simulate';
import { referenceStepperOf, stepperOf } from '../../../src/engine/run/stepper';
import { caseOf, finalRows, largestGap, runOne } from '../../support/engine';
import { flat, lines, particlesOf, plainPeriodOfCase, situationOf, startingWith } from '../../support/typed';

/** Bounded expressions without jumps, except on `index`, so that rounding cannot grow or flip a branch. */
function expressions(leaves, vectorLeaves) {
  const format = (template, ...parts) =>
    fc.tuple(...parts).map((made) => template.replace(/\$(\d)/g, (_, k) => made[k]));
  return fc.letrec((tie) => {
    const [s, v] = [tie('scalar'), tie('vector')];
    const any = (templates, ...parts) => fc.constantFrom(...templates).chain((template) => format(template, ...parts));
    return {
      scalar: fc.oneof(
        { maxDepth: 4, depthIdentifier: 'both' },
        fc.oneof(
          fc.constantFrom(
            '0.5',
            'k',
            '(1 / N)',
            'd',
            't',
            'm',
            'θ',
            '(index / N)',
            'x[d]',
            'mean(m * theta)',
            'max(x[1])',
          ),
          leaves,
        ),
        any(
          [
            '($0 + $1)',
            '($0 - $1)',
            '($0 * $1)',
            '($0 / (2 + $1^2))',
            'min($0, $1)',
            'max($0, -$1)',
            'atan2($0, 3 + abs($1))',
            '(1 + abs($0))^tanh($1)',
            'f($0, $1)',
            'if(index > 2 and not index == 4 or d < 0, $0, $1)',
          ],
          s,
          s,
        ),
        any(
          [
            'sin($0)',
            'cos(-$0)',
            'exp(-$0^2)',
            'log(2 + abs($0))',
            'tanh($0)',
            'atan($0)',
            '(1 + $0^2)^(-0.25)',
            '(1 + $0^2)^-k',
            'sqrt(1 + $0^2)',
            '(-$0)',
            'sinh(sin($0))',
            'cosh(tan(sin($0)))',
            '(mod(index, 3) * floor(index / 4) * $0 / N)',
          ],
          s,
        ),
        any(['norm($0)', 'dot($0, $1)', 'sum($0)', '$0[1]'], v, v),
      ),
      vector: fc.oneof(
        { maxDepth: 3, depthIdentifier: 'both' },
        fc.oneof(fc.constantFrom('x', 'v', 'mean(v)', 'min(x - mean(x))', 'unit(v + 9)'), vectorLeaves),
        any(['($0 + $1)', '($0 - $1)', '($0 * $1)', 'tanh(-$0)', 'max($0, $1)'], v, v),
        any(['($0 * $1)', '($1 - $0)', '($1 / (2 + cos($0)))'], s, v),
      ),
    };
  });
}

const ofPair = expressions(
  fc.constantFrom(
    'r',
    'm_j',
    '(θ_j - theta)',
    'sin(theta - theta_j)',
    'exp(-r)',
    '(1 + r^2)^-k',
    'cos(2 * m_j)',
    '(index_j / N)',
    'norm(x - x_j)^2',
  ),
  fc.constantFrom('(x_j - x)', '(v_j - v)', 'v_j', 'x_j', '(exp(-r) * (x - x_j) / (1 + r))'),
);
const sumOf = (term) =>
  fc
    .tuple(
      fc.constantFrom('mean_j', '0.1 * sum_j'),
      term,
      fc.constantFrom('', '', ', r < 1.1', ', index_j < index', ', 0.3 < r <= 1.5'),
    )
    .map(([name, inner, condition]) => `(${name}(${inner}${condition}))`);
const ofParticle = expressions(sumOf(ofPair.scalar), sumOf(ofPair.vector));

const designs = (methods, most) =>
  fc
    .record({
      method: fc.constantFrom(...methods),
      particles: fc.integer({ min: 2, max: most }),
      batchSize: fc.oneof(fc.constant(0), fc.nat(most)),
      dimension: fc.constantFrom(1, 2, 2, 3, 5),
      integrator: fc.constantFrom('euler', 'rk4'),
      dt: fc.constantFrom(0.1, 0.05),
      nearRadius: fc.constantFrom(undefined, undefined, 0.7),
      seed: fc.nat(),
      box: fc.constantFrom('', 'periodic x = 3.7'),
      parts: fc.tuple(ofParticle.scalar, ofParticle.vector, sumOf(ofPair.vector), ofParticle.scalar),
    })
    .map(({ box, parts, nearRadius, ...design }) => ({
      ...design,
      ...(design.method !== 'rbm-r' && nearRadius && { nearRadius }),
      batchSize: 2 + (design.batchSize % (design.particles - 1)),
      endTime: 0.2,
      replicates: 2,
      model: lines(
        'parameter k = 0.37',
        'vector x = uniform(-1, 1)',
        'scalar m = uniform(0.5, 1)',
        'vector v = centred(normal()) * m',
        'scalar theta = normal(0, 0.5)',
        'f(a, b) = a * sin(b)',
        box,
        'dx/dt = v',
        `dθ/dt = tanh(${parts[0]})`,
        `dv/dt = tanh(${parts[1]}) + tanh(${parts[2]})`,
        `observe q = mean(${parts[3]}) + largestCluster(0.6) + clusters(0.4)`,
      ),
    }));

function expectPlainAgrees(design) {
  const subject = caseOf(design);
  const { parameters } = subject;
  const replicate = runsOf(parameters);
  const stepper = stepperOf(subject, replicate);
  let plain = particlesOf(stepper.state());
  for (let period = 0; period < periodsOf(parameters); period++) {
    const batches = stepper
      .advanceTo(period + 1)
      .batches()
      .map((batch) => [...batch]);
    plain = plainPeriodOfCase(parameters, plain, period, batches);
  }
  expect(largestGap(rowsOf(stepper.state()), flat(plain))).toBeLessThan(1e-11);
  const situation = situationOf(parameters, plain, parameters.endTime);
  const result = runCase(subject);
  for (const { name, node } of situation.equations.observables) {
    const [expected] = valueOfNode(node, situation);
    expect(Math.abs(result.series(name, replicate).at(-1) - expected)).toBeLessThan(
      1e-11 * Math.max(1, Math.abs(expected)),
    );
  }
}

const SWARM = [
  'vector x = uniform(0, 4)',
  'vector v = normal()',
  'dx/dt = v',
  'dv/dt = mean_j(exp(-r) * (v_j - v) + (x_j - x) * index_j / N) - 0.1 * mean(v)',
  'observe closeness = mean(mean_j(1 / (1 + r)))',
];

describe('the compiled loops', () => {
  test('agree with the plain evaluator on random models', () => {
    fc.assert(fc.property(designs(['full', 'rbm-1', 'rbm-r', 'mc'], 7), expectPlainAgrees), {
      numRuns: 150,
      endOnFailure: true,
    });
  });

  test.each([
    { method: 'full', particles: 515, dimension: 1 },
    { method: 'full', particles: 41, dimension: 16, integrator: 'rk4' },
    { method: 'full', particles: 20, dimension: 16 },
    { method: 'rbm-1', particles: 97, batchSize: 32, dimension: 2 },
    { method: 'rbm-r', particles: 70, batchSize: 33, dimension: 3, integrator: 'rk4' },
    { method: 'rbm-1', particles: 131, batchSize: 2, dimension: 2, dt: 0.05 },
    { method: 'mc', particles: 130, batchSize: 10, dimension: 2 },
    { method: 'mc', particles: 150, batchSize: 3, dimension: 3, nearRadius: 0.9 },
    { method: 'rbm-1', particles: 151, batchSize: 40, dimension: 2, nearRadius: 0.5 },
  ])('agree across tiles, lanes and lists: %j', (design) =>
    expectPlainAgrees({ model: lines(...SWARM), endTime: 0.1, replicates: 2, ...design }),
  );

  test('give a run the same bits in any slice', () => {
    fc.assert(
      fc.property(designs(['rbm-1', 'rbm-r', 'mc'], 40), fc.integer({ min: 1, max: 12 }), (design, replicate) => {
        const equations = design.model.equations.map((line) =>
          line === 'dx/dt = v' ? 'dx/dt = v + noise + commonNoise' : line,
        );
        const subject = caseOf({ ...design, model: { equations }, integrator: 'euler', observables: ['q', 'ssdV'] });
        const alone = simulate(new Machine(), { ...subject, first: replicate, count: 1 }).series;
        const together = simulate(new Machine(), { ...subject, first: 1, count: 12 }).series;
        expect(alone.every(Number.isFinite)).toBe(true);
        expect(together.slice((replicate - 1) * alone.length, replicate * alone.length)).toEqual(alone);
      }),
      { numRuns: 25, endOnFailure: true },
    );
  });

  test.each([
    ['euler', 1],
    ['rk4', 4],
  ])('%s has order %i against the exact reference, round a periodic box', (integrator, order) => {
    const dts = [0.05, 0.025, 0.0125];
    const results = runDesign({
      model: lines(
        'scalar x = uniform(0, 2 * pi)',
        'periodic x = 2 * pi',
        'dx/dt = 3 + cos(t) * mean(sin(x)) + mean_j(sin(x_j - x))',
      ),
      method: 'full',
      integrator,
      reference: 'exact',
      endTime: 1,
      observables: ['errorX'],
      sweep: { dt: dts },
    });
    expect(
      fitOrder(
        dts,
        results.map((result) => result.series('errorX', 1).at(-1)),
      ).slope,
    ).toBeCloseTo(order, 1);
  });

  test('solve the exact reference to 1e-10', () => {
    const design = {
      model: lines('scalar y = index', 'dy/dt = -y^2 * cos(t)'),
      particles: 3,
      reference: 'exact',
      tau: 1,
      endTime: 2,
    };
    const { y } = referenceStepperOf(caseOf(design), 1).advanceTo(2).state().fields;
    expect(
      largestGap(
        y,
        [1, 2, 3].map((start) => 1 / (1 / start + Math.sin(2))),
      ),
    ).toBeLessThan(1e-10);
  });
});

describe('Cucker-Smale typed out', () => {
  const typed = (beta) =>
    lines(
      'vector x = uniform(-1, 1)',
      'vector v = centred(uniform(-1, 1))',
      `psi(r) = (1 + r^2)^(-${beta})`,
      'dx/dt = v',
      'dv/dt = mean_j(psi(r) * (v_j - v))',
    );

  test('is the built-in model, run by run', () => {
    const observables = Object.keys(FLOCK_OBSERVABLES).filter((name) => !/^momentum([2-9]|1\d)/.test(name));
    fc.assert(
      fc.property(
        fc.record({
          method: fc.constantFrom('full', 'rbm-1', 'rbm-r', 'mc'),
          particles: fc.integer({ min: 40, max: 70 }),
          batchSize: fc.constantFrom(2, 2, 3, 8, 40),
          dimension: fc.integer({ min: 1, max: 4 }),
          integrator: fc.constantFrom('euler', 'rk4'),
          reference: fc.constantFrom('same', 'same', 'exact'),
          seed: fc.nat(),
          initial: fc.record({ seed: fc.nat(), perReplicate: fc.boolean() }),
        }),
        fc.constantFrom(0.25, 0.37),
        (settings, beta) => {
          const design = { ...settings, endTime: 0.5, replicates: 3, observables };
          const [own, builtIn] = [typed(beta), { kernel: { beta } }].map((model) => runOne({ ...design, model }));
          for (const name of observables)
            expect(largestGap(own.series(name, own.runs), builtIn.series(name, builtIn.runs)), name).toBeLessThan(
              settings.reference === 'exact' ? 1e-10 : 1e-13,
            );
        },
      ),
      { numRuns: 30 },
    );
  });

  test("own observables leave the built-in model's bits as they are", () => {
    const design = { dimension: 2, replicates: 3, endTime: 1 };
    const plain = runOne({ ...design, observables: ['ssdV', 'energy'] });
    const own = runOne({
      ...design,
      observables: ['spread = mean(mean_j(norm(v_j - v)^2)) * (N - 1) / N', 'ssdV', 'half = mean(dot(v, v)) / 2'],
    });
    expect(own.series('ssdV', 3)).toEqual(plain.series('ssdV', 3));
    expect(largestGap(own.series('spread', 3), plain.series('ssdV', 3))).toBeLessThan(1e-14);
    expect(largestGap(own.series('half', 3), plain.series('energy', 3))).toBeLessThan(1e-15);
  });
});

describe('a state', () => {
  test('takes from a table what it has, and the rest from the text, which may read the table', () => {
    const model = lines(
      'scalar b = 2 * a + mean(a)',
      'scalar a = 0',
      'vector x = 7',
      'scalar c = 0',
      'periodic c = 2',
      'dimension 2',
    );
    const { fields } = stepperOf(caseOf({ model, ...startingWith({ c: [-0.5, 4.25], a: [1, 3] }) }), 1).state();
    expect(Object.entries(fields).map(([name, values]) => [name, ...values])).toEqual([
      ['b', 4, 8],
      ['a', 1, 3],
      ['x', 7, 7, 7, 7],
      ['c', 1.5, 0.25],
    ]);
  });

  test("draws for each component, once for a function's argument, and afresh for each use of a definition", () => {
    const model = lines(
      'dimension 2',
      'u = uniform(0, 6)',
      'round(a) = [cos(a), sin(a)]',
      'vector a = round(u)',
      'vector b = [u, u]',
      'vector c = u',
    );
    const [{ a, b, c }] = particlesOf(stepperOf(caseOf({ model }), 1).state());
    expect(Math.hypot(...a)).toBeCloseTo(1, 15);
    expect(new Set([...b, ...c]).size).toBe(4);
  });

  test('is never wrapped onto the end of its period', () => {
    const model = lines('scalar x = -1e-20 * index', 'periodic x = 3', 'dx/dt = -1e-19');
    expect(finalRows({ model, particles: 2, endTime: 0.1 })).toEqual([[0], [0]]);
  });
});

describe('wasserstein', () => {
  const measure = (a, b, width, period = 0) =>
    wassersteinOf(a.length / width, width, { offset: 0, step: 1, width, periods: [period] })(
      Float64Array.from(a),
      Float64Array.from(b),
    );

  test('is the cost of the best matching, on a line and round a circle', () => {
    const orders = (list) =>
      list.length ? list.flatMap((first, k) => orders(list.toSpliced(k, 1)).map((rest) => [first, ...rest])) : [[]];
    const points = fc.array(fc.integer({ min: 0, max: 99 }), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(points, points, fc.constantFrom(0, 100), (a, b, period) => {
        const gap = (p, q) => (period ? Math.min(Math.abs(p - q), period - Math.abs(p - q)) : p - q);
        const best = Math.min(...orders(b).map((order) => a.reduce((sum, p, k) => sum + gap(p, order[k]) ** 2, 0)));
        expect(measure(a, b, 1, period)).toBeCloseTo(Math.sqrt(best / 5), 12);
      }),
    );
  });

  test('of a shift in the plane is its length, and is labelled as sliced', () => {
    expect(measure([0, 0, 1, 5], [4, 9, 3, 4], 2)).toBeCloseTo(5, 12);
    expect(observableOf(caseOf({ dimension: 2 }).parameters, 'wassersteinV').label).toMatch(/sliced/);
  });
});

describe('a run that meets NaN', () => {
  test('fails alone, and names the field and the time', () => {
    const result = runOne({
      model: lines('scalar y = uniform(0.1, 3)', 'scalar z = 0', 'dy/dt = -1', 'dz/dt = sqrt(y)'),
      initial: { perReplicate: true },
      method: 'rbm-1',
      particles: 2,
      endTime: 1,
      replicates: 20,
    });
    const failed = result.failures.map(({ replicate }) => replicate);
    expect(Math.min(failed.length, 20 - failed.length)).toBeGreaterThan(3);
    for (const { replicate, t, cause } of result.failures) {
      const [{ fields }] = [stepperOf(result, replicate).state()];
      expect(t).toBeCloseTo(Math.ceil(10 * Math.min(...fields.y)) / 10 + 0.1, 12);
      expect(cause).toContain(`The field z became NaN or too large by t = ${t}.`);
    }
    expect(result.statistic('ssdZ', 'n').at(-1)).toBe(20 - failed.length);
  });

  test('in an observable names that', () => {
    const { failures } = runOne({ observables: ['ssdV', 'late = log(0.25 - t)'], replicates: 1 });
    expect(failures).toEqual([
      { replicate: 1, t: 0.3, cause: expect.stringContaining('The observable late was not finite at t = 0.3') },
    ]);
  });

  test('among positions does not take all its pairs in one cell', () => {
    const model = lines('vector x = uniform(0, 400)', 'dx/dt = x * log(-t) + sum_j(x_j - x, r < 1)');
    const { failures } = runOne({
      model,
      method: 'full',
      dimension: 2,
      particles: 400_000,
      endTime: 1,
      recordEvery: 10,
    });
    expect(failures).toHaveLength(1);
  });
});

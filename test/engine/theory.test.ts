import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { summariseSeries } from '../../src/engine/analysis/summary';
import { psiOf } from '../../src/engine/cucker-smale/kernels';
import { flockingCondition } from '../../src/engine/cucker-smale/kernels/examine';
import {
  diameterBounds,
  flockingBound,
  guaranteedRate,
  measuredRate,
} from '../../src/engine/cucker-smale/theory/bounds';
import { constantsOf, ratesOf } from '../../src/engine/cucker-smale/theory/constants';
import { factorOf } from '../../src/engine/cucker-smale/theory/coverage';
import { errorShape, haShape, neededConstant } from '../../src/engine/cucker-smale/theory/error-bounds';
import { exactExpectation, leastConstant, logErrorOfFlow } from '../../src/engine/cucker-smale/theory/exact';
import { largestLoad } from '../../src/engine/cucker-smale/theory/steps';
import { planExperiment } from '../../src/engine/design/cases';
import { runCase } from '../../src/engine/library';
import { Machine } from '../../src/engine/machine/machine';
import { forecastOf } from '../../src/engine/run/forecast';
import { simulate } from '../../src/engine/run/simulate';
import { measureStart } from '../../src/engine/run/start';
import { caseOf, runOne, startingFrom, state64 } from '../support/engine';

const withKernel = (kernel, rest = {}) => caseOf({ model: { kernel }, ...rest });
const summarised = (subject) => ({
  ...subject,
  summary: summariseSeries(subject.parameters, [simulate(new Machine(), { ...subject, first: 1, count: 100 }).series]),
});

test('the constants follow their formulas', () => {
  const constants = constantsOf(caseOf({ model: { coupling: 2 }, batchSize: 4 }).parameters, () => Math.sqrt(15));
  expect(constants).toMatchObject({
    psi0: expect.closeTo(0.5, 14),
    afterTheFact: true,
    c1: expect.closeTo(30 / 19, 14),
    c2: expect.closeTo(0.9, 14),
    c3: expect.closeTo(30 / 19, 14),
  });
  expect(['rbm-1', 'rbm-r'].map((method) => factorOf(caseOf({ method }).parameters))).toEqual(
    [1 - 1 / 63, 2 - 1 / 32 - 1 / 63].map((value) => expect.closeTo(value, 14)),
  );
});

test.each([
  [{ type: 'gaussian', floor: 0.2 }],
  [{ type: 'constant', value: 0.2 }],
  [{ type: 'expression', formula: '0.2 + exp(-r)' }],
])('%j has its own lower bound', (kernel) => {
  expect(constantsOf(withKernel(kernel).parameters, () => NaN)).toMatchObject({ psi0: 0.2, afterTheFact: false });
});

test.each([
  [{ type: 'expression', formula: 'r/(1+r^2)' }, {}, /rises/],
  [{ type: 'cutoff', length: 50 }, {}, /jumps near r = 5\d/],
  [{ type: 'expression', formula: 'max(0, 1-r)' }, {}, /reaches zero/],
  [{}, { tau: 2 }, /step is too large.* 2 is above 0.75/],
  [{ type: 'constant' }, { tau: 1 }, /step is too large.* 1 is above 0.75/],
  [{}, { batchSize: 33 }, /need p to divide N, and 33 does not divide 64/],
  [{}, { method: 'rbm-1', batchBy: 'x' }, /follow batchBy/],
  [{}, { method: 'rbm-1', nearRadius: 1 }, /do not cover nearRadius/],
  [{}, { method: 'round-robin' }, /do not cover round-robin/],
  [{}, { method: 'mc' }, /do not cover mc/],
])('theory is withheld for %j %j', (kernel, rest, reason) => {
  expect(constantsOf(withKernel(kernel, rest).parameters, () => 3).withheld).toMatch(reason);
});

test.each([
  [{}, Infinity],
  [{ beta: 0.5 }, Infinity],
  [{ beta: 1 }, Math.PI / 8],
  [{ type: 'exponential' }, Math.exp(-1) / 2],
  [{ type: 'cutoff', length: 0.5 }, 0],
])('the flocking threshold of %j from D(X) = 1', (kernel, threshold) => {
  expect(flockingCondition(withKernel(kernel).parameters, 1, 0.3)).toEqual({
    diameterV: 0.3,
    threshold: expect.closeTo(threshold, 9),
    holds: threshold > 0.3,
  });
});

test('the measured rate of a constant kernel is the exact one, and above the guaranteed one', () => {
  const data = summarised(withKernel({ type: 'constant' }, { method: 'full' }));
  const constants = constantsOf(data.parameters, () => NaN);
  expect(measuredRate(data)).toBeCloseTo(-20 * Math.log(1 - 6.4 / 63), 10);
  expect(guaranteedRate(data.parameters, constants)).toBeCloseTo(128 / 63, 14);
  expect(flockingBound(data, constants).values.at(-1) / data.summary[1]).toBeCloseTo(Math.exp(-1280 / 63), 20);
});

test('F is withheld with the theorems', () => {
  expect(
    [{ batchSize: 33 }, { method: 'rbm-1', batchBy: 'x' }].map((design) => factorOf(caseOf(design).parameters)),
  ).toEqual([NaN, NaN]);
});

describe('the error bounds', () => {
  // Worked out apart from the code, for N = 64 and a = 1, at t = 0 and t = 3.
  test.each([
    ['Theorem 3 where C₃ is C₁ = 10/7', { tau: 0.1 }, false, [0.205287698413, 0.003861089893]],
    [
      'Theorem 3 where C₃ is 2C₂ = 0.4',
      { tau: 0.8, endTime: 8, batchSize: 32 },
      false,
      [1.053108038914, 0.475665197316],
    ],
    ['Theorem 3 with the sharper C₁', { tau: 0.1 }, true, [0.205287698413, 0.003645086946]],
    ['the remark', { method: 'rbm-1', batchSize: 4 }, false, [0.041746031746, 0.000365957634]],
    ['the remark with the sharper C₁', { method: 'rbm-1', batchSize: 4 }, true, [0.041746031746, 0.000339450999]],
  ])('have the shape of %s', (_, design, sharp, values) => {
    const { parameters } = caseOf(design);
    const { log } = errorShape(parameters, ratesOf(1, parameters.batchSize, parameters.tau), sharp);
    expect([0, 3].map((t) => Math.exp(log(t)))).toEqual(values.map((value) => expect.closeTo(value, 11)));
  });

  test('of Ha et al. level off', () => {
    expect(Math.exp(haShape(caseOf({ method: 'rbm-1' }).parameters, { a: 0.5 }).log(4))).toBeCloseTo(
      0.243747981649,
      11,
    );
  });

  test.each([
    [64, 0.1, 0.39, 0.39],
    [64, 0.01, 2, 1.2],
    [1024, 0.001, 22, 2.4],
  ])('need, at N = %i and τ = %f, C/ssdV(0) = %f and %f', (particles, tau, ...needed) => {
    const least = (share) =>
      ['rbm-1', 'rbm-r'].map((method) => leastConstant(caseOf({ method, particles, tau }).parameters, share));
    expect(least(1).map((value) => Number(value.toPrecision(2)))).toEqual(needed);
    expect(Math.max(...least(0.9))).toBeLessThan(1);
  });

  test.each(['rbm-1', 'rbm-r'])('are fitted to runs of %s with the C that the exact values need', (method) => {
    const subject = withKernel(
      { type: 'constant' },
      { method, endTime: 1, dt: 0.005, integrator: 'rk4', reference: 'exact', replicates: 400 },
    );
    const { parameters } = subject;
    const result = runCase(subject);
    const shape = errorShape(parameters, ratesOf(1, 2, 0.1));
    // So early, the ratio to the bound is still rising.
    const exact = result.series('ssdV', 1)[0] * Math.exp(logErrorOfFlow(parameters, 10) - shape.log(1));
    const [sem, mean] = ['sem', 'mean'].map((measure) => result.statistic('errorV', measure)[10]);
    const summary = summariseSeries(parameters, [simulate(new Machine(), { ...subject, first: 1, count: 400 }).series]);
    expect(Math.abs(neededConstant({ parameters, summary }, shape) / exact - 1)).toBeLessThan((4 * 2 * sem) / mean);
    expect(Math.log(exactExpectation(parameters).errorVSquared[10])).toBeCloseTo(logErrorOfFlow(parameters, 10), 8);
  });
});

test("each integrator's limit is where a constant kernel's bound gives way", () => {
  const limits = [
    {},
    { batchSize: 32 },
    { method: 'full', particles: 2 },
    { integrator: 'rk4' },
    { integrator: 'rk4', method: 'full', particles: 2 },
  ];
  expect(limits.map((design) => largestLoad(caseOf(design).parameters))).toEqual(
    [0.75, 1, 0.639232271381, 1.10694982565, 0.798035818992].map((value) => expect.closeTo(value, 6)),
  );
});

describe('no drawn flocking bound is broken by the exact expectation', () => {
  const steps = {
    method: fc.constantFrom('full', 'rbm-1', 'rbm-r'),
    integrator: fc.constantFrom('euler', 'rk4'),
    dt: fc.oneof(
      fc.integer({ min: 1, max: 300 }).map((k) => k / 100),
      fc.constantFrom(0.001, 0.75),
    ),
  };
  /** Whether a bound is drawn. */
  function expectUnder(parameters, expectation, diameter) {
    const constants = constantsOf(parameters, () => diameter);
    if (constants.withheld) return false;
    const rate = guaranteedRate(parameters, constants);
    expectation.forEach((share, k) =>
      expect(share).toBeLessThanOrEqual(Math.exp(-rate * k * parameters.tau) * (1 + 1e-10)),
    );
    return true;
  }

  test('of a constant kernel', () => {
    let drawn = 0;
    const sizes = {
      batchSize: fc.integer({ min: 2, max: 9 }),
      batches: fc.constantFrom(1, 2, 3, 50),
      substeps: fc.constantFrom(1, 1, 2, 7),
    };
    fc.assert(
      fc.property(fc.record({ ...steps, ...sizes }), fc.boolean(), ({ batches, substeps, ...design }, isAtLimit) => {
        if (isAtLimit) design.dt = largestLoad({ ...design, particles: batches * design.batchSize });
        const tau = substeps * design.dt;
        const { parameters } = withKernel(
          { type: 'constant' },
          { ...design, particles: batches * design.batchSize, tau, endTime: 20 * tau },
        );
        drawn += expectUnder(parameters, exactExpectation(parameters).ssdV);
      }),
      { numRuns: 1500 },
    );
    expect(drawn).toBeGreaterThan(500);
  });

  const subsets = (items, size) =>
    size ? items.flatMap((item, k) => subsets(items.slice(k + 1), size - 1).map((rest) => [item, ...rest])) : [[]];
  const partitions = ([first, ...rest], size) =>
    first === undefined
      ? [[]]
      : subsets(rest, size - 1).flatMap((mates) =>
          partitions(
            rest.filter((item) => !mates.includes(item)),
            size,
          ).map((others) => [[first, ...mates], ...others]),
        );
  const sequences = (choices, length) =>
    length ? sequences(choices, length - 1).flatMap((head) => choices.map((last) => [...head, last])) : [[]];

  test('of any kernel, over every way that the batches can fall', () => {
    let drawn = 0;
    const kernels = fc.constantFrom(
      {},
      { beta: 0.02 },
      { beta: 1 },
      { type: 'exponential', length: 30 },
      { type: 'gaussian', floor: 0.9 },
    );
    const sizes = fc.constantFrom([4, 2], [6, 3], [6, 2], [3, 3]);
    fc.assert(
      fc.property(fc.record(steps), kernels, sizes, fc.nat(), (design, kernel, [particles, batchSize], seed) => {
        const everyone = [...Array(particles).keys()];
        const periods = {
          full: [[everyone]],
          'rbm-1': partitions(everyone, batchSize),
          'rbm-r': sequences(subsets(everyone, batchSize), particles / batchSize),
        }[design.method];
        const length = periods.length > 40 ? 1 : 2;
        const own = {
          ...design,
          model: { kernel },
          initial: { seed },
          particles,
          batchSize,
          tau: design.dt,
          endTime: length * design.dt,
          observables: ['ssdV', 'diameterX'],
        };
        const all = runOne({
          ...own,
          method: 'given',
          batches: { file: 'all' },
          copies: [{ file: 'all', batches: sequences(periods, length) }],
        });
        const mean = all.statistic('ssdV', 'mean');
        drawn += expectUnder(
          caseOf(own).parameters,
          mean.map((value) => value / mean[0]),
          Math.max(...all.statistic('diameterX', 'max')),
        );
      }),
      { numRuns: 250 },
    );
    expect(drawn).toBeGreaterThan(80);
  });

  test("nor are the flocking condition's bounds on the diameters", () => {
    let drawn = 0;
    const kernels = fc.constantFrom(
      {},
      { beta: 0.5 },
      { beta: 0.6 },
      { type: 'constant' },
      { type: 'exponential', length: 8 },
    );
    const flock = {
      particles: fc.constantFrom(2, 5, 200),
      dimension: fc.constantFrom(1, 2),
      initial: fc.record({ seed: fc.nat() }),
    };
    fc.assert(
      fc.property(fc.record({ ...steps, ...flock }), kernels, (design, kernel) => {
        const observables = ['diameterV', 'diameterX'];
        const subject = withKernel(kernel, {
          ...design,
          method: 'full',
          tau: design.dt,
          endTime: 12 * design.dt,
          observables,
        });
        const bounds = diameterBounds(subject.parameters, measureStart(new Machine(), subject));
        if (bounds.withheld) return;
        drawn++;
        const result = runCase(subject);
        for (const name of observables)
          result
            .series(name, 1)
            .forEach((value, k) => expect(value).toBeLessThanOrEqual(bounds[name][k] * (1 + 1e-10)));
      }),
      { numRuns: 120 },
    );
    expect(drawn).toBeGreaterThan(30);
  });
});

test('x∞ solves the flocking condition with equality', () => {
  // For ψ = e^(−r): 0.1 = (2/2)·(e^(−1) − e^(−x∞)).
  const { parameters } = caseOf({ method: 'full', model: { coupling: 2, kernel: { type: 'exponential' } } });
  const left = Math.exp(-1) - 0.1;
  expect(diameterBounds(parameters, { diameterX: 1, diameterV: 0.1 })).toMatchObject({
    reach: expect.closeTo(-Math.log(left), 10),
    rate: expect.closeTo(2 * left, 10),
  });
  expect(diameterBounds(parameters, { diameterX: 1, diameterV: 0.4 }).withheld).toMatch(/condition is not met/);
});

test.each([2, 4, 32])('a batch of %i gives a force with the variance (1/(p−1) − 1/(N−1))·Λ', (p) => {
  const psi = psiOf({ type: 'power' });
  const spreads = state64.map(([x, v], i) => {
    const forces = state64.filter((_, j) => j !== i).map(([y, w]) => psi(Math.abs(y - x)) * (w - v));
    const mean = forces.reduce((sum, force) => sum + force) / 63;
    return forces.reduce((sum, force) => sum + (force - mean) ** 2, 0) / 62;
  });
  const expected = ((1 / (p - 1) - 1 / 63) * spreads.reduce((sum, value) => sum + value)) / 64;
  // After one Euler step of 1, errorV² is the mean square error of the force.
  const result = runOne({
    ...startingFrom(state64),
    method: 'rbm-1',
    batchSize: p,
    tau: 1,
    endTime: 1,
    replicates: 20_000,
  });
  const [rms, sem, mean] = ['rms', 'sem', 'mean'].map((measure) => result.statistic('errorV', measure)[1]);
  expect(Math.abs(rms ** 2 / expected - 1)).toBeLessThan((4 * 2 * sem) / mean);
});

describe('a mean velocity', () => {
  const moving = startingFrom(state64.map(([x, v]) => [x, v + 10]));
  const warningsOf = (design) => forecastOf(planExperiment(design)).warnings;

  test('is warned of under rbm-r, with what it will add to ssdX', () => {
    const design = { ...moving, endTime: 100, recordEvery: 1000, observables: ['ssdX'] };
    expect(warningsOf(design)).toEqual([
      expect.stringMatching(/has size 10, .*ssdX gains about 1,?940 by t = 100. Set initial.centre/),
    ]);
    const [mean, sem] = ['mean', 'sem'].map((measure) => runOne(design).statistic('ssdX', measure)[1]);
    expect(Math.abs(mean - 1940)).toBeLessThan(4 * sem);
    expect(warningsOf({ initial: { meanVelocity: [1] } })).toEqual([
      expect.stringMatching(/Remove initial.meanVelocity/),
    ]);
  });

  test('is not, where it is taken off or does no harm', () => {
    for (const change of [{ initial: { ...moving.initial, centre: true } }, { method: 'rbm-1' }, { batchSize: 64 }])
      expect(warningsOf({ ...moving, ...change })).toEqual([]);
  });
});

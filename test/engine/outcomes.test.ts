import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contourOf } from '../../src/engine/analysis/contour';
import { studentQuantile, wilsonInterval } from '../../src/engine/analysis/inference';
import { summariseOutcome } from '../../src/engine/analysis/outcome-summary';
import { planExperiment as plan } from '../../src/engine/design/cases';
import {
  histogram,
  levels,
  order,
  outcomeSummary,
  outcomes,
  particles,
  replay,
  runDesign,
  weakError,
} from '../../src/engine/library';
import { computeReference } from '../../src/engine/run/reference';
import { Machine } from '../../src/engine/machine/machine';
import { forecastOf } from '../../src/engine/run/forecast';
import { caseOf, finalRows, largestGap, refusal, runOne, startingFrom } from '../support/engine';

// Euler halves y in each step of 0.5: 8, 4, 2, 1, 0.5.
const halving = runOne({
  model: { equations: ['parameter k = 1', 'scalar a = 8', 'da/dt = -k * a', 'observe y = mean(a)'] },
  method: 'full',
  particles: 2,
  tau: 0.5,
  endTime: 2,
  outcomes: ['small = when(y < 3)'],
});

describe('an outcome', () => {
  test.each([
    ['first(y) + last(y)', 8.5],
    ['at(y * t, 1.5)', 1.5],
    ['max(y) - min(y)', 7.5],
    ['max(y, 0.5, 1.5)', 4],
    ['min(y, 0.2, 1.2)', 2],
    ['mean(y, 0.5, 1)', 3],
    ['mean(y)', 3.1],
    ['when(y <= 1)', 1.5],
    ['when(y < 0)', Infinity],
    ['when(y < first(y) / 2)', 1],
    ['rate(y, 0, endTime)', expect.closeTo(2 * Math.LN2, 14)],
    ['rate(y - 1, 0, 2)', NaN],
    ['0.1 < last(y) < 1 and not k > 1', 1],
    ['max(last(y), N) + τ + model.parameters.k', 3.5],
    ['small', 1],
    ['twice = 2 * small', 2],
    ['at(y, small)', 2],
    ['at(y, when(y < 0))', NaN],
  ])('%s', (text, value) => expect([...outcomes(halving, text)]).toEqual([value]));

  test.each([
    ['y < 1', /character 1: y changes with time. Make one number of it, as in last\(y\)/],
    ['last(yy)', /"yy" is not known. Did you mean "y"/],
    ['last(ssdA)', /"ssdA" was not recorded/],
    ['at(y, 0.7)', /0.7 is not a recorded time. The nearest is 0.5/],
    ['mean(y, 3, 4)', /too few recorded times. They run from 0 to 2/],
    ['rate(y, 1, 1)', /too few/],
    ['wen(y < 1)', /Did you mean "when"/],
    ['at(y)', /Write at\(y, T\)/],
    ['max(2 y)', /operator is missing/],
    ['constructor(y)', /not a function/],
  ])('%s is refused', (text, message) => expect(refusal(() => outcomes(halving, text))).toMatch(message));

  test('is checked with its design, in every case', () => {
    expect(refusal(() => plan({ outcomes: ['at(ssdV, 0.1)'], sweep: { tau: [0.1, 0.2] } }))).toMatch(
      /^outcomes: .*not a recorded time/,
    );
    expect(refusal(() => plan({ outcomes: ['tau = last(ssdV)'] }))).toMatch(/is a column/);
    expect(refusal(() => plan({ outcomes: ['a = last(ssdV)', 'a = max(ssdV)'] }))).toMatch(/names two/);
  });

  test('does not exist for a run that diverged, even from before it did', () => {
    const blown = runDesign({ model: { coupling: 1000 }, replicates: 3, endTime: 30 });
    expect(outcomeSummary(blown, 'first(ssdV)')[0]).toMatchObject({ n: 0, failed: 3, mean: NaN, median: NaN });
  });
});

describe('statistics of an outcome', () => {
  test('runs that never get there are the latest, and leave no mean', () =>
    expect(summariseOutcome(Float64Array.of(4, Infinity, 1, NaN, 2, Infinity), false)).toEqual({
      ...{ n: 5, never: 2, failed: 1, mean: NaN, sd: NaN, sem: NaN, low: NaN, high: NaN },
      ...{ min: 1, q05: 1.2, q25: 2, median: 4, q75: Infinity, q95: Infinity, max: Infinity },
    }));

  test("Wilson's interval has Newcombe's published values", () => {
    const rounded = (hits, n) => wilsonInterval(hits / n, n).map((end) => Number(end.toFixed(4)));
    expect([rounded(81, 263), rounded(0, 20), rounded(1, 29)]).toEqual([
      [0.2553, 0.3662],
      [0, 0.1611],
      [0.0061, 0.1718],
    ]);
  });

  test("Student's quantile has its closed forms, and no step where its method changes", () => {
    expect(studentQuantile(1)).toBeCloseTo(Math.tan(0.475 * Math.PI), 10);
    expect(studentQuantile(2)).toBeCloseTo(0.95 * Math.sqrt(2 / (1 - 0.95 ** 2)), 12);
    const [a, b, c] = [298, 299, 300].map(studentQuantile);
    expect(Math.abs(a - 2 * b + c)).toBeLessThan(3e-7);
  });

  test('a histogram has the area of what it counts, and no comb on a lattice', () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), { minLength: 1 }),
        fc.nat(3),
        (values, never) => {
          const bins = histogram([...values.map((value) => Number(value.toFixed(6))), ...Array(never).fill(Infinity)]);
          const area = bins.reduce((sum, { low, high, density }) => sum + density * (high - low), 0);
          expect(area).toBeCloseTo(values.length / (values.length + never), 9);
        },
      ),
    );
    const densities = histogram(Array.from({ length: 2100 }, (_, k) => (k % 21) / 10)).map(({ density }) =>
      density.toFixed(6),
    );
    expect(new Set(densities.slice(0, -1)).size).toBe(1);
  });

  test('a level line of a circle closes on it', () => {
    const z = Array.from({ length: 21 }, (_, r) => Array.from({ length: 21 }, (_, c) => Math.hypot(r - 10, c - 10)));
    const [{ x, y }, ...more] = contourOf(z, 6.5);
    expect([more, x[0], y[0]]).toEqual([[], x.at(-1), y.at(-1)]);
    expect(
      largestGap(
        x.map((at, k) => Math.hypot(at - 10, y[k] - 10)),
        x.map(() => 6.5),
      ),
    ).toBeLessThan(0.03);
  });
});

describe('the weak error', () => {
  const results = runDesign({
    integrator: 'rk4',
    endTime: 1,
    replicates: 1500,
    sweep: { method: ['full', 'rbm-r'], tau: [0.1, 0.05, 0.025] },
  });

  test('of RBM-r has order 1, beside a strong order of ½', () => {
    const weak = order(results, 'tau', 'ssdV', { minus: 'method=full', at: 1 });
    const strong = order(results.slice(3), 'tau', 'errorV', { at: 1 });
    // The next term of each expansion bends the line by about τ.
    expect(Math.abs(weak.order - 1)).toBeLessThan(weak.high - weak.low + 0.05);
    expect(Math.abs(strong.order - 0.5)).toBeLessThan(strong.high - strong.low + 0.05);
  });

  test('is the size of the difference of the means', () => {
    const row = weakError(results, 'ssdV', 'method=full').find((each) => each.case === 5 && each.t === 1);
    const [own, full] = [4, 1].map((k) => results[k].statistic('ssdV', 'mean').at(-1));
    expect(row.value).toBeCloseTo(Math.abs(own - full), 14);
    expect(row.high - row.value).toBeCloseTo(studentQuantile(1499) * results[4].statistic('ssdV', 'sem').at(-1), 14);
    expect(levels(results, 'ssdV', { minus: 'method=full', at: 1 })[1].value).toBeCloseTo(row.value, 14);
  });

  test('pairs the runs that share their start, and marks about 95% of true zeros as noise', () => {
    const trials = Array.from({ length: 400 }, (_, k) => {
      const design = {
        initial: { seed: k, perReplicate: true },
        particles: 8,
        replicates: 30,
        endTime: 1,
        observables: ['ssdV'],
      };
      return weakError(runDesign({ ...design, sweep: { seed: [2 * k, 2 * k + 1] } }), 'ssdV', `seed=${2 * k}`);
    });
    expect(trials.every(([start]) => start.high === 0)).toBe(true);
    const share = trials.filter((rows) => rows.at(-1).isHidden).length / trials.length;
    expect(Math.abs(share - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / trials.length));
  });

  test('needs a case that differs only there', () => {
    const odd = runDesign({ replicates: 2, endTime: 1, sweep: [{ method: ['full'] }, { particles: [8] }] });
    expect(refusal(() => weakError(odd, 'ssdV', 'method=full'))).toMatch(/differs in particles too/);
    expect(refusal(() => weakError(odd, 'ssdV', 'method=mc'))).toMatch(/Use one of full, rbm-r/);
  });
});

test('no order is fitted through round-off', () => {
  const results = runDesign({
    method: 'rbm-1',
    replicates: 20,
    endTime: 1,
    observables: ['errorV', 'momentumDrift'],
    sweep: { batchSize: [2, 4, 8, 64] },
  });
  expect(order(results, 'batchSize', 'errorV').order).toBe(order(results.slice(0, 3), 'batchSize', 'errorV').order);
  expect(order(results, 'batchSize', 'momentumDrift').order).toBeNaN();
});

test("a particle's value is its expression, and its cluster is whom it can reach", () => {
  const subject = caseOf({
    ...startingFrom([
      [0, 1],
      [5, 2],
      [0.4, 3],
      [5.3, 4],
      [0.8, 5],
      [9, 9],
    ]),
    endTime: 1,
  });
  expect([...particles(subject, 'v[1] - mean(v[1]) + sum_j(1, r < 0.5)', 0)]).toEqual([-2, -1, 1, 1, 2, 5]);
  expect([...particles(subject, 'cluster(0.5)', 0)]).toEqual([1, 2, 1, 2, 1, 3]);
  expect([...particles(subject, 'x[1] + t', 1, 2)]).toEqual([...[...replay(subject, 2)].at(-1).x].map((x) => x + 1));
  expect(refusal(() => particles(subject, 'v', 0))).toMatch(/must be a scalar/);
});

describe('a design', () => {
  const ROWS = [
    [1, 4],
    [2, 6],
    [4, 11],
  ];
  const start = (initial) =>
    [...replay(plan({ ...startingFrom(ROWS), initial: { file: 'given', ...initial } }).cases[0])][0];
  const warnings = (design) => forecastOf(plan(design)).warnings.join('\n');

  test('takes a range for a sweep', () => {
    expect(plan({ sweep: { particles: '4 to 16 in 3 log', 'model.coupling': '0.5, 1' } }).design.sweep).toEqual({
      particles: [4, 8, 16],
      'model.coupling': [0.5, 1],
    });
    expect(refusal(() => plan({ sweep: { tau: '1 to 2 tmies 2' } }))).toMatch(/^sweep.tau: .*range/);
  });

  test('converts a table, centres it, and adds a mean, in that order', () => {
    const { x, v } = start({ units: { length: 3, time: 2 }, centre: true, meanVelocity: [10] });
    expect([[...x], [...v]]).toEqual([
      [3, 6, 12],
      [5.5, 8.5, 16],
    ]);
  });

  test('adds a mean to a drawn state, and centring one changes no bit', () => {
    const velocities = (initial) => finalRows({ method: 'full', endTime: 1, initial }).map(([, v]) => v);
    expect(velocities({ centre: true })).toEqual(velocities({}));
    expect(
      largestGap(
        velocities({ meanVelocity: [2] }),
        velocities({}).map((v) => v + 2),
      ),
    ).toBeLessThan(1e-14);
    expect(refusal(() => plan({ initial: { meanVelocity: [1, 2] } }))).toMatch(/has 2 numbers, and a velocity has 1/);
    expect(refusal(() => plan({ initial: { units: { length: 2 } } }))).toMatch(/how to read a file, and there is none/);
  });

  test.each([
    [{ method: 'full', sweep: { batchSize: [2, 4] } }, 'batchSize'],
    [{ method: 'full', sweep: { seed: [1, 2] } }, 'seed'],
    [{ observables: ['ssdV'], sweep: { reference: ['same', 'exact'] } }, 'reference'],
    [{ ...startingFrom(ROWS), sweep: { 'initial.seed': [1, 2] } }, 'initial.seed'],
    [
      { model: { equations: 'parameter k = 1\nscalar a = 0' }, sweep: { 'model.parameters.k': [1, 2] } },
      'model.parameters.k',
    ],
  ])('warns of a sweep that changes nothing: %j', (design, key) =>
    expect(warnings(design)).toContain(`Sweeping ${key} changes nothing`),
  );

  test('says that scales leave a table alone, and nothing of a sweep that some case feels', () => {
    expect(warnings({ ...startingFrom(ROWS), initial: { file: 'given', velocityScale: 2 } })).toMatch(
      /velocityScale 2 is not applied/,
    );
    expect(warnings({ sweep: { method: ['full', 'mc'], batchSize: [2, 4] } })).toBe('');
  });
});

test('the exact reference of one τ is not that of another to the bit, so they cannot be shared', () => {
  const [a, b] = [0.1, 0.05].map((tau) =>
    computeReference(new Machine(), caseOf({ reference: 'exact', tau, endTime: 1 })).fields.v.slice(-64),
  );
  expect([largestGap(a, b) > 0, largestGap(a, b) < 1e-10]).toEqual([true, true]);
});

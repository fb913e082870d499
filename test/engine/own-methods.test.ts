import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rowsOf } from '../../src/engine/base/state';
import { planExperiment } from '../../src/engine/design/cases';
import { batches, order, particles, replay, runDesign } from '../../src/engine/library';
import { Machine } from '../../src/engine/machine/machine';
import { forecastOf } from '../../src/engine/run/forecast';
import { simulate } from '../../src/engine/run/simulate';
import { stepperOf } from '../../src/engine/run/stepper';
import { caseOf, finalRows, largestGap, refusal, runOne, startingFrom } from '../support/engine';
import { flat, lines, particlesOf, plainPeriodOfCase } from '../support/typed';

const FLOCK = ['vector x = uniform(-1, 1)', 'vector v = centred(uniform(-1, 1))', 'dx/dt = v'];
const typed = (psi = '(1 + r^2)^-0.25', more = '') => lines(...FLOCK, `dv/dt = mean_j(${psi} * (v_j - v))${more}`);
const giving = (...replicates) => ({
  method: 'given',
  batches: { file: 'mine' },
  copies: [{ file: 'mine', batches: replicates }],
});
const upTo = (n) => [...Array(n).keys()];
const warningsOf = (design) => forecastOf(planExperiment(design)).warnings.join(' ');

describe('given', () => {
  const batch = (n) => fc.shuffledSubarray(upTo(n), { minLength: 2 });
  const cut = (n, sizes) =>
    fc
      .tuple(fc.shuffledSubarray(upTo(n), { minLength: n }), sizes)
      .map(([deck, lengths]) =>
        lengths.map((length) => deck.splice(0, length)).filter(({ length }, k) => length === lengths[k]),
      );
  const periods = (n) =>
    fc.constantFrom(
      fc.array(batch(n), { minLength: 1, maxLength: 6 }),
      fc.array(fc.shuffledSubarray(upTo(n), { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 9 }),
      cut(n, fc.array(fc.integer({ min: 2, max: 5 }), { minLength: 1 })),
      cut(n, fc.array(fc.constant(2), { minLength: 1 })),
    );
  const schemes = fc.integer({ min: 5, max: 40 }).chain((n) =>
    periods(n).chain((period) =>
      fc.record({
        n: fc.constant(n),
        lists: fc.array(fc.array(period, { minLength: 3, maxLength: 4 }), { minLength: 2, maxLength: 10 }),
        integrator: fc.constantFrom('euler', 'rk4'),
      }),
    ),
  );

  test('advances any batches in their order, in both kinds of model, to the same bits in any company', () => {
    fc.assert(
      fc.property(schemes, ({ n, lists, integrator }) => {
        const design = {
          ...giving(...lists),
          particles: n,
          dimension: 2,
          endTime: 0.3,
          integrator,
          observables: ['ssdX', 'clockErrorV'],
        };
        const subject = caseOf({ ...design, model: typed() });
        const last = lists.length;
        expect([subject.parameters.replicates, batches(subject, last)]).toEqual([last, lists.at(-1).slice(0, 3)]);
        const plain = upTo(3).reduce(
          (state, k) => plainPeriodOfCase(subject.parameters, state, k, lists.at(-1)[k]),
          particlesOf(stepperOf(subject, last).state()),
        );
        for (const model of [typed(), undefined]) {
          expect(largestGap(finalRows({ ...design, model }, last), flat(plain))).toBeLessThan(1e-13);
          const own = caseOf({ ...design, model });
          const alone = simulate(new Machine(), { ...own, first: last, count: 1 }).series;
          expect(simulate(new Machine(), { ...own, first: 1, count: last }).series.slice(-alone.length)).toEqual(alone);
        }
      }),
      { numRuns: 60 },
    );
  });

  test.each([
    { method: 'rbm-1', particles: 11, batchSize: 3 },
    { method: 'rbm-r', particles: 12, batchSize: 5 },
    { method: 'rbm-r', particles: 12, model: typed(undefined, ' + 0.3*noise') },
    { method: 'round-robin', particles: 8 },
    { method: 'rbm-1', particles: 9, batchBy: 'x + normal()' },
    { method: 'rbm-1', particles: 3000, batchSize: 1100 },
  ])('reproduces a run of $method from its batches', (method) => {
    const design = {
      ...method,
      endTime: 0.5,
      replicates: 3,
      observables: ['ssdV', 'errorV', 'batchErrorV', 'clockErrorV'],
    };
    const first = runOne(design);
    const again = runOne({ ...design, batchBy: '', ...giving(...[1, 2, 3].map((k) => batches(first, k))) });
    for (const name of design.observables)
      for (const k of [1, 2, 3])
        expect(largestGap(again.series(name, k), first.series(name, k)), name).toBeLessThan(1e-14);
  });

  const pairs = [[[0, 1]], [[1, 2]]];
  const small = { particles: 3, endTime: 0.2 };

  test('makes one run of one list, unless something else is random', () => {
    const runs = (more) => runOne({ ...giving(pairs), ...small, replicates: 5, ...more }).runs;
    expect([runs(), runs({ initial: { perReplicate: true } }), runs({ model: typed(undefined, ' + noise') })]).toEqual([
      1, 5, 5,
    ]);
  });

  test.each([
    [
      giving([
        [[0, 1]],
        [
          [0, 1],
          [1, 3],
        ],
      ]),
      /^batches.file: mine: period 1, batch 1, member 1 .*particle 3 does not exist among 3. Use 0 to 2/,
    ],
    [giving(pairs, [[[0, -1]], [[0, 1]]]), /replicate 1, period 0, batch 0, member 1 .*particle -1 does not exist/],
    [giving([[[0, 1]], [[2, 1, 2]]]), /period 1, batch 0, member 2 .*particle 2 is in this batch twice/],
    [giving([[[0, 1]], [[2]]]), /period 1, batch 0 .*has 1 particle, and needs two/],
    [giving([[[0, 1]]]), /it has 1 period, and endTime = 0.2 with tau = 0.1 takes 2. .*endTime = 0.1/],
    [giving(pairs, [[[0, 1]]]), /replicate 2 of 2 has 1 period/],
    [{ ...giving(pairs, pairs), replicates: 3 }, /^replicates: 3 is more than the 2 that mine has/],
    [{ method: 'given' }, /^batches.file: the method "given" needs its batches/],
    [{ ...giving(pairs), method: 'rbm-1' }, /^batches.file: "mine" means nothing to rbm-1/],
    [{ ...giving(pairs), nearRadius: 1 }, /^nearRadius: .*under given they take turns/],
    [{ ...giving(pairs), tau: 0.15 }, /^tau: 0.15 does not divide/],
  ])('refuses %j', (design, message) => expect(refusal(() => caseOf({ ...small, ...design }))).toMatch(message));

  test('warns of particles that it never moves', () => {
    expect(warningsOf({ ...giving(pairs), ...small })).toBe('');
    expect(warningsOf({ ...giving(pairs), endTime: 0.2 })).toMatch(/mine leaves 61 of the 64 particles out/);
  });
});

describe('round-robin', () => {
  const keyOf = (pair) => pair.toSorted((a, b) => a - b).join();

  test.each([2, 4, 10, 64, 1030])('has every pair of %i meet once in each epoch', (n) => {
    const epochs = n > 100 ? 1 : 3;
    const drawn = batches(caseOf({ method: 'round-robin', particles: n, tau: 1, dt: 1, endTime: epochs * (n - 1) }), 2);
    for (const round of drawn) expect(new Set(round.flat()).size).toBe(n);
    for (let k = 0; k < epochs; k++)
      expect(
        new Set(
          drawn
            .slice(k * (n - 1), (k + 1) * (n - 1))
            .flat()
            .map(keyOf),
        ).size,
      ).toBe((n * (n - 1)) / 2);
  });

  test('draws the order of the rounds afresh, each as likely', () => {
    // Four particles have three matchings, and so six epochs.
    const epochs = 6000;
    const drawn = batches(caseOf({ method: 'round-robin', particles: 4, tau: 1, endTime: 3 * (epochs + 1) }));
    const named = (k) =>
      drawn
        .slice(3 * k, 3 * k + 3)
        .map((round) => round.map(keyOf).sort()[0])
        .join();
    const counts = [...Map.groupBy(upTo(epochs), (k) => `${named(k)} ${named(k + 1)}`).values()].map(
      ({ length }) => length,
    );
    expect(counts).toHaveLength(36);
    for (const each of counts) expect(Math.abs(each - epochs / 36)).toBeLessThan(4 * Math.sqrt(epochs / 36));
  });

  test.each([
    ['round-robin', 1.5],
    ['rbm-1', 0.5],
  ])('%s has order %f at the end of an epoch', (method, expected) => {
    const results = runDesign({
      ...{ method, particles: 8, integrator: 'rk4', reference: 'exact', endTime: 0.7, replicates: 400 },
      ...{ observables: ['errorV'], sweep: { tau: [0.0025, 0.00125, 0.000625] } },
    });
    const { order: found, low, high } = order(results, 'tau', 'errorV', { statistic: 'rms', at: 'end' });
    // Twice the interval's half-width is four standard errors.
    expect(Math.abs(found - expected)).toBeLessThan(high - low);
    expect(high - low).toBeLessThan(0.1);
  });

  test('needs pairs, and an even N', () => {
    expect(refusal(() => caseOf({ method: 'round-robin', particles: 7, batchSize: 3 }))).toMatch(
      /batchSize: 3 does not fit .*Use 2[^]*particles: 7 is odd.*Use 6 or 8/,
    );
  });
});

describe('batchBy', () => {
  test('sorts by the value at the start of each period, with ties by index', () => {
    const keys = ['x[1]', 'floor(2*v[1])', '-norm(x - mean(x))', 'sum_j(1, r < 0.5)', 'sin(40*t)*index', '0*x[1]'];
    fc.assert(
      fc.property(
        fc.constantFrom(...keys),
        fc.integer({ min: 4, max: 400 }),
        fc.integer({ min: 2, max: 4 }),
        fc.boolean(),
        (batchBy, n, batchSize, isTyped) => {
          const subject = caseOf({
            method: 'rbm-1',
            batchBy,
            particles: n,
            batchSize,
            dimension: 2,
            endTime: 0.3,
            ...(isTyped && { model: typed() }),
          });
          batches(subject).forEach((drawn, k) => {
            const values = particles(subject, batchBy, k / 10);
            expect(drawn.flat()).toEqual(upTo(n).sort((a, b) => values[a] - values[b] || a - b));
            expect(drawn[0]).toHaveLength(n === batchSize + 1 ? n : batchSize);
          });
        },
      ),
      { numRuns: 50 },
    );
  });

  test('puts what is not a number last', () => {
    const start = startingFrom([
      [-1, 0],
      [4, 0],
      [-2, 0],
      [1, 0],
    ]);
    expect(batches(caseOf({ method: 'rbm-1', batchBy: 'sqrt(x)', endTime: 0.1, ...start }))).toEqual([
      [
        [3, 1],
        [0, 2],
      ],
    ]);
  });

  test.each([
    ['uniform(0, 1) + 0.5*index', 1 / 8],
    ['normal() + index', 0.23975],
    ['normal() - normal() + 2*index', 0.158655],
  ])('draws afresh for each particle, period and replicate in %s', (batchBy, chance) => {
    const subject = caseOf({ method: 'rbm-1', batchBy, particles: 2, endTime: 1000 });
    const [a, b] = [1, 2].map((replicate) => batches(subject, replicate).map(([[first]]) => first));
    const share = (values) => values.reduce((sum, value) => sum + value) / values.length;
    for (const [values, expected] of [
      [a, chance],
      [a.map((value, k) => value * b[k]), chance ** 2],
    ])
      expect(Math.abs(share(values) - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / a.length));
  });

  test("leaves a typed model's initial state alone", () => {
    const start = (more) =>
      rowsOf(replay(caseOf({ model: typed(), dimension: 2, method: 'rbm-1', ...more })).next().value);
    expect(start({ batchBy: 'uniform(0, 1)' })).toEqual(start());
  });

  test.each([
    [{ batchBy: 'x', dimension: 2 }, /^batchBy: "x" is a vector.*x\[1\]/],
    [{ batchBy: 'y' }, /^batchBy: .*"y" is not known/],
    [{ batchBy: 'x +' }, /^batchBy: /],
    [{ batchBy: 'x[2]' }, /^batchBy: /],
    [{ batchBy: 'noise' }, /^batchBy: .*Write normal\(\)/],
    [{ batchBy: 'x', method: 'rbm-r' }, /^batchBy: "x" means nothing to rbm-r. Use rbm-1/],
  ])('refuses %j', (design, message) => expect(refusal(() => caseOf({ method: 'rbm-1', ...design }))).toMatch(message));

  test('says when replicates cannot differ', () => {
    expect(warningsOf({ method: 'rbm-1', batchBy: 'x' })).toMatch(
      /draws nothing, so its 100 replicates are all the same/,
    );
    expect(warningsOf({ method: 'rbm-1', batchBy: 'x + normal()' })).toBe('');
  });
});

describe('nearRadius for the built-in model', () => {
  test.each([
    [{}, '(1 + r^2)^-0.25', 'rbm-1'],
    [{ type: 'gaussian', length: 2, floor: 0.8 }, 'max(0.8, exp(-r^2/4))', 'mc'],
    [{ type: 'cutoff' }, '(r < 1)', 'round-robin'],
    [{ type: 'expression', formula: '2 - atan(r) - min(r, 0.1)' }, '(2 - atan(r) - min(r, 0.1))', 'rbm-1'],
  ])('is the plain statement, with %j', (kernel, psi, method) => {
    const design = { method, nearRadius: 0.4, particles: 30, dimension: 2, integrator: 'rk4', endTime: 0.2 };
    const own = caseOf({ ...design, model: { kernel } });
    const { parameters } = caseOf({ ...design, model: typed(psi) });
    const plain = batches(own).reduce(
      (state, drawn, k) => plainPeriodOfCase(parameters, state, k, drawn),
      particlesOf(stepperOf(own, 1).state()),
    );
    expect(largestGap(finalRows({ ...design, model: { kernel } }), flat(plain))).toBeLessThan(1e-13);
  });

  test('is the full system once it reaches every pair, and records own observables', () => {
    const result = runOne({
      method: 'rbm-1',
      nearRadius: 100,
      batchBy: 'x',
      replicates: 1,
      observables: ['errorV', 'energy', 'half = mean(dot(v, v))/2'],
    });
    expect(Math.max(...result.series('errorV', 1))).toBeLessThan(1e-14);
    expect(largestGap(result.series('half', 1), result.series('energy', 1))).toBeLessThan(1e-15);
  });
});

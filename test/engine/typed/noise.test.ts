import { describe, expect, test } from 'vitest';
import { runDesign } from '../../../src/engine/library';
import { stepperOf } from '../../../src/engine/run/stepper';
import { caseOf, runOne } from '../../support/engine';
import { lines } from '../../support/typed';

const WALK = lines('vector x = 0', 'dx/dt = noise');
const within = (value, expected, sem) => expect(Math.abs(value - expected)).toBeLessThan(4.5 * sem);
const stepsOf = (design, periods, replicate = 1) => {
  const stepper = stepperOf(caseOf({ method: 'rbm-1', tau: 1, ...design }), replicate);
  return Array.from({ length: periods }, (_, k) => stepper.advanceTo(k + 1).state().fields);
};
const mean = (values, f) => values.reduce((sum, value, k) => sum + f(value, k), 0) / values.length;

describe('white noise', () => {
  const z = stepsOf({ model: WALK, particles: 1e6, dimension: 4 }, 1)[0].x;

  test.each([
    [1, 0, 1],
    [2, 1, 2],
    [3, 0, 15],
    [4, 3, 96],
    [6, 15, 10170],
  ])('has the normal moment %i', (power, expected, variance) =>
    within(
      mean(z, (value) => value ** power),
      expected,
      Math.sqrt(variance / z.length),
    ),
  );

  test.each([
    [0.1, 0.920344325445942],
    [1, 0.317310507862914],
    [2.5, 0.0124193306515523],
    [3.5, 4.65258158071e-4],
    [4, 6.33424836662e-5],
    [4.5, 6.79534624946e-6],
  ])('passes %d as often as it should', (size, chance) =>
    within(
      mean(z, (value) => Math.abs(value) > size),
      chance,
      Math.sqrt((chance * (1 - chance)) / z.length),
    ),
  );

  test('is independent across particles, components, fields, steps and replicates', () => {
    const design = {
      model: lines('vector x = 0', 'vector y = 0', 'dx/dt = noise', 'dy/dt = noise'),
      particles: 50_000,
      dimension: 2,
    };
    const [[first, second], [other]] = [stepsOf(design, 2), stepsOf(design, 1, 2)];
    const next = (shift) => first.x.map((_, k) => first.x[(k + shift) % first.x.length]);
    for (const partner of [next(1), next(2), first.y, other.x, second.x.map((value, k) => value - first.x[k])])
      within(
        mean(first.x, (value, k) => value * partner[k]),
        0,
        Math.sqrt(1 / partner.length),
      );
  });
});

describe("a particle's k-th step", () => {
  const model = lines(
    'scalar k = 0',
    'vector x = 0',
    'scalar c = 0',
    'dk/dt = 4',
    'dx/dt = noise',
    'dc/dt = commonNoise',
  );
  const design = { model, particles: 10, dimension: 2, dt: 0.25 };
  const path = stepsOf({ ...design, method: 'full', tau: 0.25 }, 100, 3);

  test.each([
    { method: 'rbm-1', batchSize: 3, tau: 0.5 },
    { method: 'rbm-r', batchSize: 2, tau: 0.25 },
    { method: 'rbm-r', batchSize: 4, tau: 1 },
    { method: 'mc', batchSize: 5, tau: 1 },
  ])('has the same noise under %j', (method) => {
    const { k, x, c } = stepsOf({ ...design, ...method }, 6, 3).at(-1);
    expect(new Set(k).size > 1).toBe(method.method === 'rbm-r');
    k.forEach((steps, i) => {
      const same = path[steps - 1] ?? { x: new Float64Array(20), c: [0] };
      expect([x[2 * i], x[2 * i + 1], c[i]]).toEqual([same.x[2 * i], same.x[2 * i + 1], same.c[0]]);
    });
  });

  test('has it whatever the other fields, N and d are', () => {
    const other = lines('scalar w = 0', 'vector x = 0', 'dw/dt = noise', 'dx/dt = noise');
    expect(stepsOf({ model: other, particles: 4, tau: 0.25 }, 1, 3)[0].x[3]).toBe(path[0].x[6]);
  });
});

describe('a noisy consensus', () => {
  const [kappa, sigma, n, d, tau] = [1.5, 0.4, 12, 2, 0.1];
  const model = lines('vector x = uniform(-1, 1)', `dx/dt = ${kappa} * mean_j(x_j - x) + ${sigma} * noise`);

  test.each([
    ['full', n],
    ['rbm-1', 2],
    ['rbm-1', 4],
  ])('follows the exact recursion for ssdX under %s, p = %i', (method, p) => {
    const result = runOne({ model, method, batchSize: p, particles: n, dimension: d, endTime: 2, replicates: 4000 });
    const [means, sems] = ['mean', 'sem'].map((name) => result.statistic('ssdX', name));
    const [keep, g] = [(n - p) / (p * (n - 1)), 1 - (kappa * tau * p) / (p - 1)];
    expect(result.runs).toBe(4000);
    for (let k = 1, expected = means[0]; k < means.length; k++) {
      expected = (keep + (1 - keep) * g * g) * expected + (2 * d * sigma ** 2 * tau * (n - 1)) / n;
      within(means[k], expected, sems[k]);
    }
  });

  test('has pathwise errors, which vanish at p = N', () => {
    const [small, whole] = runDesign({
      model,
      method: 'rbm-1',
      particles: n,
      replicates: 5,
      observables: ['errorX'],
      sweep: { batchSize: [2, n] },
    });
    expect(Math.max(...whole.statistic('errorX', 'max'))).toBeLessThan(1e-14);
    expect(small.statistic('errorX', 'min').at(-1)).toBeGreaterThan(1e-2);
  });
});

test('common noise multiplies the expected ssdV by g² + σ²dt a step', () => {
  const model = lines('vector v = normal()', 'dv/dt = mean_j(v_j - v) + 0.6 * (v - mean(v)) * commonNoise');
  const result = runOne({ model, method: 'full', particles: 5, endTime: 0.5, replicates: 20_000 });
  const [means, sems] = ['mean', 'sem'].map((name) => result.statistic('ssdV', name));
  within(means[5], means[0] * ((1 - (0.1 * 5) / 4) ** 2 + 0.36 * 0.1) ** 5, sems[5]);
});

test('a noisy run from an aligned start has not diverged', () => {
  const model = lines(
    'vector x = uniform(-1, 1)',
    'vector v = 1',
    'dx/dt = v',
    'dv/dt = mean_j(v_j - v) + 0.2 * noise',
  );
  const result = runOne({ model, replicates: 3 });
  expect([result.failures, result.series('ssdV', 1)[0], result.series('ssdV', 1)[1] > 0]).toEqual([[], 0, true]);
});

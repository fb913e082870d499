// The exact reference, on what adaptive steps alone would jump over.
import { describe, expect, test } from 'vitest';
import { planExperiment, runCase } from '../../src/engine/library';
import { runOne } from '../support/engine';
import { lines } from '../support/typed';

const EXACT = { method: 'full', particles: 2, replicates: 1, reference: 'exact', tau: 1, endTime: 1 };
const last = (result, name) => result.series(name, 1).at(-1);

const discs = (miss, speed = 1) =>
  lines(
    'dimension 2',
    `vector x = [0.37 * index, ${miss} * index]`,
    `vector v = [${speed} * (1.5 - index), 0]`,
    'dx/dt = v',
    'dv/dt = -5000 * sum_j((0.02 - r) * unit(x_j - x), r < 0.02)',
  );

describe('an encounter that is far shorter than dt', () => {
  // One Euler step feels nothing, so its error is the whole change of velocity, which a fine run resolves.
  function errorAndChange(model, fine = 1e-5) {
    const coarse = runOne({ ...EXACT, model, observables: ['errorV'] });
    const resolved = runOne({ ...EXACT, model, integrator: 'rk4', dt: fine, observables: ['errorV'] });
    expect(coarse.warnings).toEqual([]);
    return [last(coarse, 'errorV'), last(resolved, 'errorV')];
  }

  test.each([0, 0.01, 0.019])('is seen when two discs meet %s off centre', (miss) => {
    const [coarse, resolved] = errorAndChange(discs(miss));
    expect(coarse).toBeGreaterThan(0.01);
    expect(resolved).toBeLessThan(1e-5);
  });

  test('is seen through a smooth function of r', () => {
    const model = lines(
      'dimension 1',
      'vector x = [0.37 * index]',
      'vector v = [1.5 - index]',
      'dx/dt = v',
      'dv/dt = sum_j(300 * exp(-(r / 0.001)^2) * (v_j - v))',
    );
    const [coarse, resolved] = errorAndChange(model);
    expect(coarse).toBeGreaterThan(0.1);
    expect(resolved).toBeLessThan(1e-8);
  });

  test('is seen across the edge of a box', () => {
    const { equations } = discs(0, -1);
    const [coarse] = errorAndChange(lines(...equations, 'periodic x = 1'));
    expect(coarse).toBeCloseTo(1, 6);
  });

  test.each([
    ['100 * exp(-((t - 0.37) / 0.002)^2)', 0.2 * Math.sqrt(Math.PI)],
    ['sin(1.1 * pi * t)^200000', (Math.sqrt((2 * Math.PI) / 2e5) * (1 - 1 / 8e5)) / (1.1 * Math.PI)],
    ['if(0.37 < t and t < 0.371, 100, 0)', 0.1],
    ['max(0, 1e-3 - abs(t - 0.61)) * 1e5', 0.1],
  ])('is seen in the pulse %s', (rate, area) =>
    expect(
      last(runOne({ ...EXACT, model: lines('scalar y = 0', `dy/dt = ${rate}`), observables: ['errorY'] }), 'errorY'),
    ).toBeCloseTo(area, 9),
  );
});

test('a run of the first stream still steps over it, to the bit', () => {
  const [subject] = planExperiment({ ...EXACT, model: discs(0), observables: ['errorV'] }).cases;
  expect([1, 2].map((stream) => Math.round(1e6 * last(runCase({ ...subject, stream }), 'errorV')))).toEqual([0, 1e6]);
});

test('where nothing is missed, both streams have the same bits', () => {
  const model = lines(
    'vector x = uniform(0, 1)',
    'vector v = normal()',
    'dx/dt = v',
    'dv/dt = mean_j((v_j - v) / (1 + r^2))',
  );
  const [subject] = planExperiment({
    model,
    reference: 'exact',
    particles: 6,
    endTime: 2,
    observables: ['errorV'],
  }).cases;
  const [old, now] = [1, 2].map((stream) => runCase({ ...subject, stream }));
  expect(last(now, 'errorV')).toBeGreaterThan(0);
  expect([now.series('errorV', 1), now.warnings]).toEqual([old.series('errorV', 1), []]);
});

test('chaos makes it say how far it can be trusted', () => {
  const model = lines(
    ...['a', 'b', 'c'].map((name) => `scalar ${name} = index`),
    'da/dt = 10 * (b - a)',
    'db/dt = a * (28 - c) - b',
    'dc/dt = a * b - 8 / 3 * c',
  );
  const [short, long] = [1, 40].map((endTime) =>
    runOne({ ...EXACT, model, dt: 0.01, integrator: 'rk4', endTime, observables: ['errorA'] }),
  );
  expect([short.warnings, long.warnings]).toEqual([[], [expect.stringMatching(/sure only to about/)]]);
});

test('one that gives up is no run that diverged', () => {
  const model = lines(
    'scalar y = 1',
    'dy/dt = if(t < 1.2 or t > 1.8, 1, -1e12 * (y - cos(t)))',
    'observe got = mean(y)',
  );
  const result = runOne({ ...EXACT, model, endTime: 3, observables: ['errorY', 'got'] });
  expect([result.failures, result.warnings]).toEqual([[], [expect.stringMatching(/gave up after t = 1,/)]]);
  expect([...result.series('got', 1)]).toEqual([1, 2, 3, 4]);
  expect([...result.series('errorY', 1)].map(Number.isNaN)).toEqual([false, false, true, true]);
});

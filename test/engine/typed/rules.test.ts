// Rules, named noises, ranks, networks, delays and walls.
import { describe, expect, test } from 'vitest';
import { planExperiment } from '../../../src/engine/library';
import { stepperOf } from '../../../src/engine/run/stepper';
import { caseOf, runOne } from '../../support/engine';
import { compiledValues, lines, startingWith } from '../../support/typed';

const ONE_STEP = { method: 'full', replicates: 1, tau: 0.25, endTime: 0.25 };
const last = (result, name) => result.series(name, 1).at(-1);

describe('draws', () => {
  const N = 40_000;
  const moments = (model, ...expected) => {
    const observables = expected.map(([text], k) => `m${k} = mean(${text})`);
    const result = runOne({ ...ONE_STEP, model, particles: N, dimension: 2, observables });
    expected.forEach(([text, mean, variance], k) =>
      expect(Math.abs(last(result, `m${k}`) - mean), text).toBeLessThan(4 * Math.sqrt(variance / N) + 1e-14),
    );
  };

  test('in rules have their moments, and are independent', () =>
    moments(
      lines(
        ...['scalar a = 0', 'scalar b = 0', 'scalar c = 0', 'vector u = 0'],
        ...['next a = uniform(0, 1)', 'next b = normal(1, 2)', 'next c = next(a)', 'next u = normal()'],
      ),
      ['a', 1 / 2, 1 / 12],
      ['a^2', 1 / 3, 4 / 45],
      ['b', 1, 4],
      ['(b - 1)^2', 4, 32],
      ['(a - 0.5) * (b - 1)', 0, 1 / 3],
      ['abs(c - a)', 0, 0],
      ['u[1] * u[2]', 0, 1],
    ));

  test('of a named noise are shared by the equations that name it', () =>
    moments(
      lines('scalar noise W', 'scalar noise V', 'scalar a = 0', 'scalar b = 0', 'da/dt = W', 'db/dt = 2 * W + V'),
      ['a', 0, 1 / 4],
      ['a^2', 1 / 4, 1 / 8],
      ['a * b', 1 / 2, 9 / 16],
      ['b^2', 5 / 4, 25 / 8],
    ));

  test('in a network belong to the pair, with their probability', () => {
    const model = lines('scalar a = index', 'network A = uniform(0, 1) < 0.1', 'da/dt = 0');
    const observables = ['share = mean(mean_j(A))', 'skew = mean(sum_j(A * (a_j - a)))'];
    const result = runOne({ ...ONE_STEP, model, particles: 400, observables });
    expect(Math.abs(last(result, 'share') - 0.1)).toBeLessThan(4 * Math.sqrt(0.09 / (200 * 399)));
    expect(last(result, 'skew')).toBeCloseTo(0, 9);
  });
});

describe('the nearest are those that brute force finds', () => {
  const scattered = (i, c) => (((Math.sin(12.9898 * i + 78.233 * c) * 43758.5453) % 1) + 1) % 1;
  const shapes = {
    'a lattice with ties': (i) => [i % 20, Math.floor(i / 20)],
    'coincident points': (i) => [i % 3, 0],
    'a clump with outliers': (i) => [0, 1].map((c) => (i % 50 ? 5 + 1e-9 * scattered(i, c) : 20 * scattered(i, c))),
  };
  test.each(Object.keys(shapes).flatMap((shape) => [0, 20].map((box) => [shape, box])))('%s, box %s', (shape, box) => {
    const x = Array.from({ length: 400 }, (_, i) => shapes[shape](i));
    const model = lines(
      ...['vector x = 0', ...(box ? [`periodic x = ${box}`] : [])],
      ...['scalar s = sum_j(index_j^2, rank <= 7)', 'scalar m = min_j(r)', 'ds/dt = 0'],
    );
    const { s, m } = stepperOf(caseOf({ ...ONE_STEP, model, ...startingWith({ x }) }), 1).state().fields;
    const gap = (a, b) => (box ? a - box * Math.round((a - b) / box) : a) - b;
    x.forEach((own, i) => {
      const others = x
        .map((other, j) => ({ j, r: Math.sqrt(gap(other[0], own[0]) ** 2 + gap(other[1], own[1]) ** 2) }))
        .filter(({ j }) => j !== i)
        .sort((a, b) => a.r - b.r || a.j - b.j);
      expect(s[i]).toBeCloseTo(
        others.slice(0, 7).reduce((sum, { j }) => sum + (j + 1) ** 2, 0),
        6,
      );
      expect(m[i]).toBeCloseTo(others[0].r, 13);
    });
  });
});

const ADDED = 'next rank wall past angle dt toWall network unwrapped circle cross clamp erf asin acos'.split(' ');

test.each(ADDED)("a model's own %s hides ours", (word) => {
  const end = (name, ...text) =>
    last(
      runOne({
        ...ONE_STEP,
        particles: 4,
        model: lines('scalar y = index', ...text.map((line) => line.replaceAll('@', name)), 'observe got = mean(y)'),
      }),
      'got',
    );
  for (const text of [
    ['parameter @ = 3', 'dy/dt = mean_j(@ * y_j)'],
    ['scalar @ = 2 * index', 'dy/dt = mean_j(@_j) + @'],
    ['@ = y^2', 'dy/dt = @'],
    ['@(s) = s^2', 'dy/dt = @(y)'],
  ])
    expect(end(word, ...text)).toBe(end('own', ...text));
});

test.each([
  ['asin(a)', [-1, -0.3, 0, 1e-9, 0.99999, 1].map((a) => [a, Math.asin(a)])],
  ['acos(a)', [-1, -0.3, 0, 0.99999, 1].map((a) => [a, Math.acos(a)])],
  [
    'erf(a)',
    [
      [1e-9, 1.1283791670955127e-9],
      [0.5, 0.5204998778130465],
      [-1, -0.8427007929497149],
      [3, 0.9999779095030014],
      [40, 1],
    ],
  ],
  [
    'clamp(a, 0, 1)',
    [
      [-1, 0],
      [0.25, 0.25],
      [7, 1],
    ],
  ],
])('%s has its values', (text, pairs) => {
  compiledValues(
    text,
    pairs.map(([a]) => a),
  ).forEach((value, k) =>
    expect(Math.abs(value - pairs[k][1])).toBeLessThanOrEqual(4 * Number.EPSILON * Math.abs(pairs[k][1])),
  );
});

test('toWall points to the nearest wall, and angle and cross are those of the plane', () => {
  const model = lines(
    ...['vector x = 0', 'wall [0, 0], [8, 0], [8, 3]', 'wall circle([0, 10], 2)', 'vector w = toWall'],
    ...['scalar a = angle(x)', 'scalar c = cross(x, [1, 2])', 'dx/dt = 0'],
  );
  const x = [
    [0, 0],
    [4, 1],
    [11, 7],
    [0, 10],
  ];
  const { w, a, c } = stepperOf(caseOf({ ...ONE_STEP, model, ...startingWith({ x }) }), 1).state().fields;
  const near = (values) => values.map((value) => expect.closeTo(value, 13));
  expect([...w]).toEqual(near([0, 0, 0, -1, -3, -4, 2, 0]));
  expect([...a]).toEqual(near(x.map(([p, q]) => Math.atan2(q, p))));
  expect([...c]).toEqual(near(x.map(([p, q]) => 2 * p - q)));
});

test.each([
  [['next x = x', 'next x = 2 * x'], {}, /line 4.*rule/s],
  [['next x = next(v)', 'next v = next(x)'], {}, /line \d.*next/s],
  [['dx/dt = past(v, 0.13)'], { method: 'full' }, /line 3.*dt/s],
  [['dx/dt = toWall'], {}, /line 3.*wall/s],
  [['dx/dt = past(v, 0.1)'], { integrator: 'rk4' }, /euler/],
  [['dx/dt = past(v, 0.1)'], { method: 'rbm-r' }, /clock/],
  [['dx/dt = sum_j(v_j, rank <= 2)'], { method: 'rbm-1' }, /rank/],
  [['next x = x + v'], { reference: 'exact', observables: ['errorX'] }, /exact/],
  [['network A', 'dx/dt = sum_j(A * v_j)'], {}, /model\.networks\.A\.file/],
])('%j is refused', (text, more, message) =>
  expect(() =>
    planExperiment({ model: lines('vector x = normal()', 'vector v = normal()', ...text), ...more }),
  ).toThrow(message),
);

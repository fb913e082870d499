import { expect, test } from 'vitest';
import { Random } from '../../../src/engine/base/random';
import { valueOfNode } from '../../../src/engine/language/plain/evaluate';
import { stepperOf } from '../../../src/engine/run/stepper';
import { caseOf, finalRows, largestGap, runOne } from '../../support/engine';
import { lines, particlesOf, situationOf, startingWith } from '../../support/typed';

const SHAPES = {
  even: (random) => 6 * random.uniform(),
  sparse: (random) => 300 * random.signed(),
  bunched: (random, i) => [0.01, 5.99, 2, 3][i % 4] + random.normal() * [0.01, 0.01, 0.3, 2][i % 4],
  coincident: (random, i) => (i % 9 ? 6 * random.uniform() : 2),
  'on a lattice': (random) => Math.floor(12 * random.uniform()) / 2,
  'with strays': (random, i) => (i % 50 === 7 ? random.signed() * 10 ** (i % 130) : 6 * random.uniform()),
  'far from the origin': (random) => 1e13 + 6 * random.uniform(),
  'in a thin strip': (random, _, c) => (c ? 0.1 : 200) * random.uniform(),
};

const settings = [1, 2, 3, 5].flatMap((dimension) =>
  Object.keys(SHAPES).flatMap((shape) => [0, 6, 1.2].map((period) => ({ dimension, shape, period }))),
);

function designOf({ dimension, shape, period }, particles, ...more) {
  const random = new Random(5);
  const x = Array.from({ length: particles }, (_, i) =>
    Array.from({ length: dimension }, (_, c) => SHAPES[shape](random, i, c)),
  );
  return {
    model: lines('vector x = 0', period ? `periodic x = ${period}` : '', ...more),
    ...startingWith({ x }),
    method: 'full',
  };
}

// Whole numbers add exactly in any order, so one neighbour dropped or doubled shows.
const COUNTS = ['scalar a = sum_j(index_j, r <= 0.5) + 1e9 * sum_j(1, r < 0.25 and index > 3)'];
const counted = (design, summation) => [...stepperOf(caseOf({ ...design, summation }), 1).state().fields.a];

test.each(settings)('cell lists give the direct sum: d = $dimension, $shape, period $period', (setting) => {
  const design = designOf(setting, 701, ...COUNTS);
  expect(caseOf(design).parameters.summation).toBe('cells');
  expect(counted(design, 'auto')).toEqual(counted(design, 'direct'));
});

test.each([5000, 7001, 9000])('also when the layers go in runs, at N = %i', (particles) => {
  for (const dimension of [1, 2, 3]) {
    const design = { ...designOf({ dimension, shape: 'sparse', period: 15 }, particles, ...COUNTS) };
    expect(counted(design, 'auto')).toEqual(counted(design, 'direct'));
  }
});

// Clusters always go through the lists, however crowded a cell is.
test.each(settings)('clusters are the connected groups: d = $dimension, $shape, period $period', (setting) => {
  const design = designOf(setting, 150, 'observe groups = clusters(0.5)', 'observe largest = largestCluster(0.3)');
  const result = runOne({ ...design, endTime: 0.1 });
  const situation = situationOf(result.parameters, particlesOf(stepperOf(caseOf(design), 1).state()), 0);
  for (const { name, node } of situation.equations.observables)
    expect(result.series(name, 1)[0]).toBe(valueOfNode(node, situation)[0]);
});

test('a flock in a box takes the same steps with cell lists as without', () => {
  const model = lines(
    'dimension 2',
    'vector x = uniform(0, 12)',
    'scalar theta = uniform(0, 2 * pi)',
    'periodic x = 12',
    'dx/dt = [cos(theta), sin(theta)]',
    'dtheta/dt = sum_j(sin(theta_j - theta), r < 1) / (1 + sum_j(1, r < 1))',
  );
  const [cells, direct] = ['auto', 'direct'].map((summation) =>
    finalRows({ model, method: 'full', particles: 400, integrator: 'rk4', endTime: 1, summation }),
  );
  expect(largestGap(cells, direct)).toBeLessThan(1e-12);
  expect(cells).not.toEqual(direct);
});

// Each elementary function against V8's, which is within one unit in the last place, over its whole range.
import { expect, test } from 'vitest';
import { Random } from '../../../src/engine/base/random';
import { stepperOf } from '../../../src/engine/run/stepper';
import { caseOf } from '../../support/engine';
import { compiledValues, lines, startingWith } from '../../support/typed';

const random = new Random(11);
const drawn = (length, draw) => Array.from({ length }, draw);
const within = (size) => drawn(4000, () => size * random.signed());
const ANY_SIZE = drawn(8000, () => Math.sign(random.signed()) * 2 ** (2097 * random.uniform() - 1074));
const SPECIAL = [0, 1, -1, 2, -2, 0.5, 3, -3, Infinity, -Infinity, NaN, Number.MIN_VALUE, Number.MAX_VALUE, 2 ** -1022];
const NEAR_ONE = drawn(2000, () => 1 + random.signed() * 2 ** (-52 * random.uniform()));
const QUADRANTS = drawn(4000, () => (Math.round(2 ** (30 * random.uniform())) * Math.PI) / 2);
const EVERYWHERE = [...SPECIAL, ...ANY_SIZE, ...NEAR_ONE, ...[1, 4, 40, 750].flatMap(within), 709.78, 710.4, -745.1];

function worstUlps(values, expected) {
  return values.reduce((worst, value, k) => {
    if (value === expected[k] || (Number.isNaN(value) && Number.isNaN(expected[k]))) return worst;
    const ulp = Math.max(2 ** (Math.floor(Math.log2(Math.abs(expected[k]))) - 52), Number.MIN_VALUE);
    const error = Math.abs(value - expected[k]) / ulp;
    return Math.max(worst, Number.isNaN(error) ? Infinity : error);
  }, 0);
}

test.each([
  ...['sqrt', 'abs', 'floor', 'sign'].map((name) => [name, 0]),
  ...['exp', 'log', 'sin', 'cos', 'atan', 'cosh'].map((name) => [name, 2]),
  ...['tan', 'sinh', 'tanh'].map((name) => [name, 4]),
])('%s is within %i ulp', (name, ulps) => {
  const inputs = [...EVERYWHERE, ...QUADRANTS, ...within(3e8)];
  expect(worstUlps(compiledValues(`${name}(a)`, inputs), inputs.map(Math[name]))).toBeLessThanOrEqual(ulps);
});

test('the cosine of the double nearest to a multiple of π/2 has all its digits', () => {
  const angle = 6381956970095103 * 2 ** 797;
  expect(
    worstUlps(compiledValues('cos(a)', [angle, angle]), [-4.687165924254628e-19, -4.687165924254628e-19]),
  ).toBeLessThanOrEqual(1);
});

const SPECIAL_PAIRS = SPECIAL.flatMap((a) => SPECIAL.map((b) => [a, b]));
const pairsOf = (list, other) => list.map((a, k) => [a, other(a, k)]);
const check = (expression, pairs, expected, ulps) =>
  expect(
    worstUlps(
      compiledValues(expression, ...[0, 1].map((side) => pairs.map((pair) => pair[side]))),
      pairs.map((pair) => expected(...pair)),
    ),
  ).toBeLessThanOrEqual(ulps);

test('a power is within 2 ulp, up to overflow and down to zero', () => {
  const bases = [...ANY_SIZE, ...NEAR_ONE, ...within(2), ...within(40)];
  const pairs = [
    ...SPECIAL_PAIRS.filter(([a, b]) => a !== -Infinity || b !== 0.5),
    ...pairsOf(bases.map(Math.abs), (a) => (745 * random.signed()) / Math.log(a)),
    ...pairsOf(bases, () => Math.round(20 * random.signed())),
  ].filter(([a, b]) => a !== -Infinity || Number.isInteger(b));
  // IEEE 754 has 1 where JavaScript has NaN.
  check('a^b', pairs, (a, b) => (a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : a ** b), 2);
});

test.each([-8, -2, -1.5, -0.25, 0, 0.5, 0.75, 3, 7.75, 0.37, -12])('the power %d is within 6 ulp', (exponent) => {
  check(
    `a^(${exponent})`,
    pairsOf([0, ...within(30), ...within(1e20)], () => 0),
    (a) => a ** exponent,
    6,
  );
});

test('atan2 is within 3 ulp, and mod is exact', () => {
  const pairs = [
    ...SPECIAL_PAIRS,
    ...pairsOf(within(1), () => random.signed()),
    ...pairsOf(ANY_SIZE, (_, k) => ANY_SIZE.at(-k)),
  ];
  check('atan2(a, b)', pairs, Math.atan2, 3);
  check('mod(a, b)', pairs, (a, b) => (a % b && a % b < 0 !== b < 0 ? (a % b) + b : a % b), 0);
  expect(compiledValues('mod(a, b)', [-1, 1, 7.5], [3, -3, 2])).toEqual([2, -2, 1.5]);
  expect(compiledValues('atan2(-(a - b), -1)', [1, 1])).toEqual([Math.PI, Math.PI]);
});

test.each(['exp', 'log', 'sin', 'tan', 'atan', 'sinh', 'tanh', 'sign'])(
  '%s of a constant has the bits that the loops give',
  (name) => {
    for (const x of [0.3, 7, 700.25, 1e22])
      expect(compiledValues(`${name}(${x})`, [0, 0])[0]).toBe(compiledValues(`${name}(a)`, [x, x])[0]);
  },
);

test('the branch that is not taken, and a pair that fails its condition, spoil nothing', () => {
  expect(compiledValues('if(a > 0, log(a), 7)', [-1, 1, 0])).toEqual([7, 0, 7]);
  expect(compiledValues('sum_j(sqrt(a_j), a_j > 0)', [-1, 4, 9])).toEqual([5, 3, 2]);
  expect(compiledValues('unit(a)', [0, -3])).toEqual([0, -1]);
});

test.each([
  'exp(-r)/r',
  '(1 + r^2)^(-0.37)',
  '0.25 * exp(-r / 2) - 2 * exp(-2 * r)',
  'exp(-r^2) / (1 + r)',
  'sin(40 * r)',
])('the table of %s is exact to rounding at every distance', (formula) => {
  const distances = drawn(3000, () => 10 ** (12 * random.uniform() - 7));
  const design = {
    model: lines('scalar x = 0', 'scalar y = 0', `dy/dt = mean_j(${formula})`),
    ...startingWith({ x: distances.flatMap((r) => [0, r]) }),
    method: 'rbm-1',
    tau: 1,
  };
  const stepper = stepperOf(caseOf(design), 1);
  const { machine, solver } = stepper.group;
  const list = machine.allocate(8 * distances.length);
  machine.integers(list, 2 * distances.length).set([...new Array(2 * distances.length).keys()]);
  solver.advanceBatches(list, distances.length, 2, 1);
  const { y } = stepper.state().fields;
  const direct = compiledValues(formula.replace(/\br\b/g, 'a'), distances);
  // Beside a zero, the function's size is that of its neighbourhood.
  const sizes = compiledValues(formula.replace(/\br\b/g, '(1.01 * a)'), distances);
  const errors = direct.map((value, k) => Math.abs(y[2 * k] - value) / (Math.abs(value) + Math.abs(sizes[k]) || 1));
  expect(Math.max(...errors)).toBeLessThan(1e-13);
  expect(errors.some((error) => error > 0)).toBe(true);
});

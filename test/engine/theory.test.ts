import { expect, test } from 'vitest';
import { runCase } from '../../src/engine/library';
import { Machine } from '../../src/engine/machine/machine';
import { simulate } from '../../src/engine/run/simulate';
import { summariseSeries } from '../../src/engine/analysis/summary';
import {
  errorBound,
  factorOf,
  flockingBound,
  guaranteedRate,
  haBound,
  measuredRate,
} from '../../src/engine/cucker-smale/theory/bounds';
import { constantsOf } from '../../src/engine/cucker-smale/theory/constants';
import { flockingCondition } from '../../src/engine/cucker-smale/kernels/examine';
import { caseOf } from '../support/engine';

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
  [{}, { tau: 2 }, /step is too large.* 2 is above 1/],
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

test.each([
  ['rbm-r', errorBound],
  ['rbm-1', errorBound],
  ['rbm-1', haBound],
])('a fitted bound for %s touches the data from above', (method, bound) => {
  const data = summarised(caseOf({ method }));
  const { values } = bound(
    data,
    constantsOf(data.parameters, () => 4),
  );
  expect(
    Math.max(
      ...runCase(data)
        .statistic('errorV', 'rms')
        .map((rms, k) => rms / values[k]),
    ),
  ).toBeCloseTo(1, 12);
});

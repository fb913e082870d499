import { expect, test } from 'vitest';
import { parseValues, typedNumber } from '../../src/engine/design/ranges';
import { refusal } from '../support/engine';

test.each([
  ['2, 4, 8', [2, 4, 8]],
  ['2,4,8', [2, 4, 8]],
  ['[0.1,0.05]', [0.1, 0.05]],
  ['0,1; 0,05', [0.1, 0.05]],
  ['0.1, 0.2,', [0.1, 0.2]],
  ['1 to 3', [1, 2, 3]],
  ['-0.3 to 0.1 step 0.1', [-0.3, -0.2, -0.1, 0, 0.1]],
  ['0.1 to 0.0125 times 0.5', [0.1, 0.05, 0.025, 0.0125]],
  ['2 to 40 times 2', [2, 4, 8, 16, 32]],
  ['1 to 2 in 3', [1, 1.5, 2]],
  ['1 to 100 in 3 log', [1, 10, 100]],
])('the sweep %s', (text, values) => {
  expect(parseValues('tau', text)).toEqual(values);
});

test('a range of whole numbers is rounded, without repeats', () => {
  expect(parseValues('batchSize', '2 to 5 in 7 log', true)).toEqual([2, 3, 4, 5]);
});

test.each([
  ['0,1', /one number or two/],
  ['0 to 8 times 2', /above 0/],
  ['1 to 2 step 0', /does not make/],
  ['1 to 1e9', /does not make/],
  ['2, four', /"four" is not a number/],
  [' ', /no value/],
])('the sweep "%s" is refused', (text, message) => {
  expect(refusal(() => parseValues('tau', text))).toMatch(message);
});

test('a single number may have a decimal comma, and a count its thousands', () => {
  expect([
    typedNumber('0,05'),
    typedNumber('1,000'),
    typedNumber('1,000', true),
    typedNumber('1e3', true),
    typedNumber('1,2,3'),
  ]).toEqual([0.05, undefined, 1000, 1000, undefined]);
});

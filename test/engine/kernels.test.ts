import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/engine/language/formula';
import { parseFormula } from '../../src/engine/language/parse-formula';
import { stepperOf } from '../../src/engine/run/stepper';
import { caseOf, refusal, runOne } from '../support/engine';

const formula = (text, rest = {}) => ({ model: { kernel: { type: 'expression', formula: text, ...rest } } });
const DISTANCES = [0, ...Array.from({ length: 999 }, (_, k) => 10 ** (k / 100 - 6))];

function compiledPsi(design) {
  const { machine } = stepperOf(caseOf(design), 1).group;
  const { squares, psi, weights } = machine.code;
  machine.doubles(squares.value, DISTANCES.length).set(DISTANCES.map((r) => r * r));
  psi(8 * DISTANCES.length);
  return machine.doubles(weights.value, DISTANCES.length);
}

test.each([
  [{}, (r) => (1 + r * r) ** -0.25],
  [{ length: 3 }, (r) => (1 + (r / 3) ** 2) ** -0.25],
  ...[0, 0.1, 0.5, 0.75, 0.8, 1, 2.5, 3].map((beta) => [{ beta }, (r) => (1 + r * r) ** -beta]),
  [{ type: 'constant', value: 0.3 }, () => 0.3],
  [{ type: 'exponential', length: 2 }, (r) => Math.exp(-r / 2)],
  [{ type: 'gaussian', length: 2 }, (r) => Math.exp(-((r / 2) ** 2))],
  [
    { type: 'expression', formula: 'max(0.1, (1+r^1.3)^-0.7) + (r<2)*min(1/(1+r^2)^0.3, r^0.3) + r' },
    (r) => Math.max(0.1, (1 + r ** 1.3) ** -0.7) + (r < 2) * Math.min((1 + r * r) ** -0.3, r ** 0.3) + r,
  ],
  [{ type: 'cutoff' }, (r) => (r < 1 ? 1 : 0)],
  [{ type: 'gaussian', floor: 0.2 }, (r) => Math.max(0.2, Math.exp(-r * r))],
  [{ type: 'expression', formula: 'exp(-r^2) / (1 + r^0.3)' }, (r) => Math.exp(-r * r) / (1 + r ** 0.3)],
  [{ type: 'expression', formula: '2^-r + 1/(1+r^1.7)' }, (r) => 2 ** -r + 1 / (1 + r ** 1.7)],
  [{ type: 'expression', formula: '1/log(e+r) + 1/cosh(r)' }, (r) => 1 / Math.log(Math.E + r) + 1 / Math.cosh(r)],
  [
    { type: 'expression', formula: '2 - tanh(r-1) + abs(cos(r))*atan(r)' },
    (r) => 2 - Math.tanh(r - 1) + Math.abs(Math.cos(r)) * Math.atan(r),
  ],
  [
    { type: 'expression', formula: '(r >= 2) + min(r, 3)^(1/(1+r))' },
    (r) => Number(r >= 2) + Math.min(r, 3) ** (1 / (1 + r)),
  ],
])('the compiled kernel %j is accurate to float64', (kernel, psi) => {
  const values = compiledPsi({ model: { kernel } });
  // An exponential magnifies the rounding of its argument by |log ψ|.
  const errors = DISTANCES.map((r, k) =>
    psi(r) < 1e-300 ? values[k] : Math.abs(values[k] / psi(r) - 1) / (1 + Math.abs(Math.log(psi(r)))),
  );
  expect(Math.max(...errors)).toBeLessThan(4 * Number.EPSILON);
});

describe('a formula', () => {
  test.each([
    ['-r^2', -9],
    ['2^r^2', 512],
    ['2^-r', 0.125],
    ['(-r)^2', 9],
    ['r**2*2', 18],
    ['1 − r × 2', -5],
    ['8/2/R', 4 / 3],
    ['pow(r, 2) - 1e1', -1],
    ['ln(e) + .5', 1.5],
    ['2*r^2^-1', 2 * 3 ** 0.5],
  ])('%s is %d at r = 3', (text, value) => expect(evaluate(parseFormula(text), 3)).toBeCloseTo(value, 14));

  test.each([
    ['1/(1+x^2)', /character 6: "x" is not known/],
    ['1 + exq(-r)', /character 5.*Did you mean "exp"/],
    ['1/(1+r', /character 7: Unclosed \(/],
    ['2r', /character 2.*Write \*/],
    ['r r', /character 3.*operator is missing/],
    ['r^', /character 3: Expected an exponent/],
    ['0,5*r', /character 3.*point for decimals/],
    ['max(r)', /two arguments/],
    ['process.exit(1)', /character 1/],
    ['r; 1', /character 2/],
    ['', /Expected a number/],
    ['constructor', /not known/],
  ])('%j is refused at its mistake', (text, message) => expect(refusal(() => parseFormula(text))).toMatch(message));

  test.each([
    ['1 - r', /is -0.0\d+ at r = 1.0.*never be negative/],
    ['1/r', /is ∞ at r = 0/],
    ['sqrt(2 - r)', /not a number at r = 2.0/],
  ])('%s is refused for its values', (text, message) => {
    expect(refusal(() => caseOf(formula(text)))).toMatch(message);
  });

  test('may dip below zero when a floor catches it', () => {
    expect(Math.min(...compiledPsi(formula('1 - r', { floor: 0.1 })))).toBe(0.1);
  });

  test('that is negative only between the sampled distances fails its runs', () => {
    const { failures } = runOne({ ...formula('1 - 2*(abs(r - 0.5251) < 0.0001)'), method: 'full', particles: 200 });
    expect(failures[0].cause).toMatch(/formula was negative/);
  });

  test('compiles to what it evaluates to', () => {
    const { term } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('1', '0.5', '(r/(1+r))', '(1/(1+r*r))'),
        fc.tuple(tie('term'), fc.constantFrom('+', '*'), tie('term')).map((parts) => `(${parts.join('')})`),
        fc
          .tuple(tie('term'), fc.constantFrom(2, 0.25, 0.75, 1.3, -0.5, -3, 0))
          .map(([base, n]) => `((1+${base})^${n})`),
        fc.tuple(fc.constantFrom('sqrt(', 'exp(-', 'log(2+'), tie('term')).map(([name, of]) => `${name}${of})`),
      ),
    }));
    fc.assert(
      fc.property(term, (text) => {
        const values = compiledPsi(formula(text));
        const tree = parseFormula(text);
        expect(
          Math.max(...DISTANCES.map((r, k) => Math.abs(values[k] - evaluate(tree, r)) / (1 + values[k]))),
        ).toBeLessThan(1e-14);
      }),
    );
  });
});

// Bounds on formulas, and the tables of polynomials that rest on them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Encloser, between } from '../../src/engine/language/enclosure';
import { evaluate } from '../../src/engine/language/formula';
import { parseFormula } from '../../src/engine/language/parse-formula';
import { finalRows, runOne, startingFrom } from '../support/engine';
import { lines } from '../support/typed';

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('r', 'r', '0.5', '3', '40'),
    fc
      .tuple(tie('formula'), fc.constantFrom('+', '-', '*', '/', '^', '<'), tie('formula'))
      .map(([a, sign, b]) => `(${a} ${sign} ${b})`),
    fc
      .tuple(fc.constantFrom(...'sqrt abs exp log sin cos tan sinh cosh tanh atan -'.split(' ')), tie('formula'))
      .map(([name, a]) => `(${name}(${a}))`),
    fc
      .tuple(fc.constantFrom('min', 'max'), tie('formula'), tie('formula'))
      .map(([name, a, b]) => `${name}(${a}, ${b})`),
  ),
}));

test('an enclosure holds every value of its formula', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(formula, share, fc.constantFrom(1e-3, 0.1, 2), share, (text, start, width, where) => {
      const [expression, from] = [parseFormula(text), 0.01 + 3 * start];
      const parts = new Encloser(expression);
      // Rounding is not enclosed, and huge arguments magnify it.
      fc.pre(parts.parts.every((part) => Math.abs(evaluate(part, from + where * width)) < 1e6));
      const { centre, radius, least, most } = parts.of(between(from, from + width));
      const value = evaluate(expression, from + where * width);
      const slack = 1e-8 * (1 + Math.abs(value));
      expect(Math.abs(value - centre) > radius + slack, text).toBe(false);
      expect(Math.abs(value) < least - slack || Math.abs(value) > most + slack, text).toBe(false);
    }),
    { numRuns: 3000 },
  );
});

const pairValue = (term, r) =>
  runOne({
    model: lines('dimension 1', `vector x = [${r} * (index - 1)]`, `observe got = mean(mean_j(${term}))`),
    method: 'full',
    particles: 2,
    replicates: 1,
    endTime: 0.1,
  }).series('got', 1)[0];

test('a bump of any width, anywhere, is in a partner sum', () =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4000 }), fc.integer({ min: 1, max: 6 }), (tenths, digits) => {
      const at = tenths / 10 + 0.013;
      expect(pairValue(`1 / (1 + r^2) + exp(-((r - ${at}) / 1e-${digits})^2)`, at)).toBeCloseTo(
        1 + 1 / (1 + at * at),
        9,
      );
    }),
    { numRuns: 12 },
  ));

test('a narrow bump is in the built-in model too', () => {
  const [[, velocity]] = finalRows({
    model: { kernel: { type: 'expression', formula: 'exp(-((r - 100) / 0.001)^2)' } },
    ...startingFrom([
      [0, 0],
      [100, 1],
    ]),
    method: 'full',
    endTime: 0.1,
  });
  expect(velocity).toBeCloseTo(0.1, 12);
});

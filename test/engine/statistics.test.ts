import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/engine/base/random';
import { bootstrapInterval, medianInterval, studentQuantile, fitOrder } from '../../src/engine/analysis/inference';
import { describe, statisticOf } from '../../src/engine/analysis/statistics';
import '../support/engine';

test("gives NumPy's values, and counts only finite runs", () => {
  const expected = [5, 6.2, 6.099180272790763, 2.727636339397171, 1, 1.2, 2, 4, 8, 14.4, 16];
  describe(Float64Array.of(16, NaN, 1, 4, Infinity, 2, 8)).forEach((value, k) =>
    expect(value).toBeCloseTo(expected[k], 13),
  );
});

test('one run has no spread, and equal runs have none to rounding either', () => {
  expect(describe(Float64Array.of(0.1)).slice(0, 4)).toEqual([1, 0.1, NaN, NaN]);
  expect(describe(new Float64Array(999).fill(0.1)).slice(0, 4)).toEqual([999, 0.1, 0, 0]);
});

test('quantiles equal those of a full sort', () => {
  const values = fc.oneof(
    fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 900, size: 'max' }),
    fc.array(fc.integer(), { minLength: 1, maxLength: 900, size: 'max' }),
  );
  fc.assert(
    fc.property(values, (list) => {
      const sorted = Float64Array.from(list).sort();
      const expected = [0.05, 0.25, 0.5, 0.75, 0.95]
        .map((q) => q * (list.length - 1))
        .map((at) => sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]));
      expect(describe(Float64Array.from(list)).slice(5, 10)).toEqual(expected);
    }),
    { numRuns: 300 },
  );
});

test('the fitted order skips points that have no logarithm', () => {
  expect(fitOrder([1, 4, 9, 16], [3, 6, 0, 12]).slope).toBeCloseTo(0.5, 14);
});

test('the bootstrap interval of a mean is about four standard errors wide', () => {
  const random = new Random(2);
  const sample = Float64Array.from({ length: 500 }, () => random.normal());
  const [low, high] = bootstrapInterval([sample], ([values]) => statisticOf(values, 'mean'));
  // Each end is a 2.5% quantile of 400 resamples, with a standard error of 0.13 sem.
  expect(Math.abs((high - low) / statisticOf(sample, 'sem') - 3.92)).toBeLessThan(4.5 * 0.13 * Math.SQRT2);
});

test("Student's quantile has its tabled values", () => {
  for (const [degrees, value] of [
    [2, 4.303],
    [7, 2.365],
    [10, 2.228],
    [100, 1.984],
  ])
    expect(studentQuantile(degrees)).toBeCloseTo(value, 2);
});

test("the median's interval covers it at least 95% of the time, and no narrower pair would", () => {
  for (let n = 6; n <= 300; n++) {
    const [rank, upper] = medianInterval(Float64Array.from({ length: n }, (_, k) => n - 1 - k));
    let [chance, below] = [2 ** -n, 0];
    for (let k = 0; k <= rank; chance *= (n - k) / ++k) below += chance;
    expect([upper, 2 * below <= 0.05, 2 * (below + chance) > 0.05], `n = ${n}`).toEqual([n - 1 - rank, true, true]);
  }
});

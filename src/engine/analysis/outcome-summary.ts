// An outcome's statistics over a case's runs, among which some never get there and some failed.
import { meanInterval, medianInterval, wilsonInterval, type Estimate } from './inference';
import { describe, type Centre } from './statistics';

export const OUTCOME_STATISTICS = [
  ...(['n', 'never', 'failed', 'mean', 'sd', 'sem', 'low', 'high'] as const),
  ...(['min', 'q05', 'q25', 'median', 'q75', 'q95', 'max'] as const),
];

export type OutcomeSummary = Record<(typeof OUTCOME_STATISTICS)[number], number>;

const QUANTILES = { min: 0, q05: 0.05, q25: 0.25, median: 0.5, q75: 0.75, q95: 0.95, max: 1 };

const present = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));

/** Linear between ranks, with infinity later than all others. */
export function quantileOf(sorted: Float64Array, share: number): number {
  const place = Number((share * (sorted.length - 1)).toPrecision(15));
  const [below = NaN, above = NaN] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  if (below === above || below === -Infinity) return below;
  return below + (place - Math.floor(place)) * (above - below);
}

export function summariseOutcome(values: Float64Array, isCondition: boolean): OutcomeSummary {
  const sorted = present(values).sort();
  const n = sorted.length;
  const never = n - 1 - sorted.findLastIndex((value) => value < Infinity);
  const [, mean, sd, sem] = never || sorted[0] === -Infinity ? [n, NaN, NaN, NaN] : describe(values.slice());
  // A share is a ratio of two counts, to the last digit.
  const centre = isCondition ? sorted.reduce((sum, value) => sum + value, 0) / n : mean;
  const [low, high] = isCondition ? wilsonInterval(centre, n) : meanInterval(mean, sem, n);
  const quantiles = Object.entries(QUANTILES).map(([name, share]) => [name, quantileOf(sorted, share)]);
  return {
    ...{ n, never, failed: values.length - n, mean: centre, sd, sem, low, high },
    ...(Object.fromEntries(quantiles) as typeof QUANTILES),
  };
}

/** One statistic of an outcome, with its 95% interval. */
export function estimateOf(values: Float64Array, isCondition: boolean, measure: Centre): Estimate {
  const { median, mean, low, high } = summariseOutcome(
    measure === 'rms' ? values.map((value) => value * value) : values,
    isCondition,
  );
  if (measure === 'mean') return { value: mean, low, high };
  if (measure === 'rms') return { value: Math.sqrt(mean), low: Math.sqrt(Math.max(0, low)), high: Math.sqrt(high) };
  const [below, above] = medianInterval(present(values));
  return { value: median, low: below, high: above };
}

// Bins for a histogram, and the density in each.
import { ROUNDING } from './ensemble';
import { quantileOf } from './outcome-summary';

const MOST_BINS = 60;

/** Values on a lattice, as recorded times are, have this many places at most. */
const MOST_PLACES = 2000;

/** The lattice's step, if all the values lie on one. Bins that ignored it would show a comb. */
function stepOf(sorted: Float64Array): number | undefined {
  const span = (sorted.at(-1) as number) - sorted[0];
  let step = Infinity;
  for (let k = 1; k < sorted.length; k++)
    if (sorted[k] - sorted[k - 1] > 1e-9 * span) step = Math.min(step, sorted[k] - sorted[k - 1]);
  const fits = (value: number): boolean => Math.abs((((value - sorted[0]) / step + 0.5) % 1) - 0.5) < 1e-5;
  return step < Infinity && span / step <= MOST_PLACES && sorted.every(fits) ? step : undefined;
}

export interface Binning {
  /** Otherwise by Freedman and Diaconis's rule. */
  bins?: number;
  /** Bins of equal ratio, which leave out what is not above 0. */
  log?: boolean;
  range?: (number | null)[];
}

/** Edges that serve all the samples. */
export function edgesFor(samples: Float64Array[], { bins, log = false, range = [] }: Binning = {}): number[] {
  const [forward, back] = log ? [Math.log, Math.exp] : [Number, Number];
  const [from, to] = [forward(range[0] ?? NaN), forward(range[1] ?? NaN)];
  const all = new Float64Array(samples.reduce((sum, { length }) => sum + length, 0));
  samples.reduce((at, sample) => (all.set(sample, at), at + sample.length), 0);
  const sorted = all
    .map((value) => forward(value))
    .filter((value) => Number.isFinite(value) && !(value < from) && !(value > to))
    .sort();
  if (!sorted.length) return [];
  const [least, most] = [
    Number.isFinite(from) ? from : sorted[0],
    Number.isFinite(to) ? to : sorted[sorted.length - 1],
  ];
  if (most - least <= ROUNDING * Math.abs(most))
    return [-1, 1].map((side) => back(least + side * (Math.abs(least) / 20 || 0.5)));
  const width = (2 * (quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25))) / Math.cbrt(sorted.length / samples.length);
  const wanted = bins ?? Math.max(5, Math.min(MOST_BINS, Math.ceil((most - least) / width)));
  const step = bins || log ? undefined : stepOf(sorted);
  if (!step) return Array.from({ length: wanted + 1 }, (_, k) => back(least + ((most - least) * k) / wanted));
  const places = Math.round((sorted[sorted.length - 1] - sorted[0]) / step) + 1;
  const each = Math.ceil(places / wanted);
  return Array.from({ length: Math.ceil(places / each) + 1 }, (_, k) => sorted[0] + (k * each - 0.5) * step);
}

/** Of all the values that exist: those outside the bins, and infinite ones, leave the area below 1. */
export function densityIn(values: Float64Array, edges: number[]): { density: number[]; outside: number } {
  const counts = edges.slice(1).map(() => 0);
  const slack = (edge: number): number => ROUNDING * Math.abs(edge);
  const [least, most] = [edges[0] - slack(edges[0]), edges[counts.length] + slack(edges[counts.length])];
  let [n, outside] = [0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    n++;
    if (!(value >= least && value <= most)) {
      outside += Number(Number.isFinite(value));
      continue;
    }
    let [low, high] = [0, counts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (value >= edges[middle]) low = middle;
      else high = middle - 1;
    }
    counts[low]++;
  }
  return { outside, density: counts.map((each, k) => each / n / (edges[k + 1] - edges[k])) };
}

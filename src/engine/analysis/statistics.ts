// Exact statistics over replicates.

export const STATISTICS = ['n', 'mean', 'sd', 'sem', 'min', 'q05', 'q25', 'median', 'q75', 'q95', 'max'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** The statistics that stand for a case's runs. */
export type Centre = 'median' | 'mean' | 'rms';

const QUANTILES = [0.05, 0.25, 0.5, 0.75, 0.95];

/** Moves the values below `pivot` (or equal to it) to the front, without a branch to mispredict. */
function partition(values: Float64Array, from: number, to: number, pivot: number, orEqual: boolean): number {
  let split = from;
  for (let k = from; k < to; k++) {
    const value = values[k];
    values[k] = values[split];
    values[split] = value;
    split += orEqual ? +(value <= pivot) : +(value < pivot);
  }
  return split;
}

/** Puts the values of the given ranks in their sorted places. */
export function select(values: Float64Array, from: number, to: number, ranks: number[], depth: number): void {
  const wanted = ranks.filter((rank) => rank >= from && rank < to);
  if (!wanted.length) return;
  if (to - from <= 48 || depth > 64) {
    values.subarray(from, to).sort();
    return;
  }
  const [a, b, c] = [values[from], values[(from + to) >> 1], values[to - 1]];
  const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  let split = partition(values, from, to, pivot, false);
  if (split === from) split = partition(values, from, to, pivot, true);
  else select(values, from, split, wanted, depth + 1);
  select(values, split, to, wanted, depth + 1);
}

// Each pass over the values is a small function of its own, which V8 optimises soon and only once.

const counts = new Int32Array(2049);

function countBuckets(values: Float64Array, n: number, min: number, scale: number): void {
  for (let k = 0; k < n; k++) counts[((values[k] - min) * scale) | 0]++;
}

/** Turns each count into whether its bucket holds a rank, and each rank into its place among those buckets. */
function markBuckets(buckets: number, ranks: Int32Array): void {
  for (let bucket = 0, start = 0, next = 0, dropped = 0; bucket <= buckets; bucket++) {
    const size = counts[bucket];
    const before = next;
    start += size;
    while (next < ranks.length && ranks[next] < start) ranks[next++] -= dropped;
    counts[bucket] = next > before ? 1 : 0;
    if (next === before) dropped += size;
  }
}

function keepMarked(values: Float64Array, n: number, min: number, scale: number): number {
  let kept = 0;
  for (let k = 0; k < n; k++) {
    const value = values[k];
    values[kept] = value;
    kept += counts[((value - min) * scale) | 0];
  }
  return kept;
}

/** A histogram tells which few values can have the ranks, and only those are put in order. */
function valuesAtRanks(values: Float64Array, n: number, ranks: number[], min: number, max: number): number[] {
  if (min === max) return ranks.map(() => min);
  const buckets = Math.min(counts.length - 1, n >> 2);
  const scale = Number.isFinite(buckets / (max - min)) ? buckets / (max - min) : 0;
  const rising = Int32Array.from(ranks).sort();
  const places = rising.slice();
  counts.fill(0, 0, buckets + 1);
  countBuckets(values, n, min, scale);
  markBuckets(buckets, places);
  select(values, 0, keepMarked(values, n, min, scale), [...places], 0);
  return ranks.map((rank) => values[places[rising.indexOf(rank)]]);
}

const extent = new Float64Array(3);

/** Moves the finite values to the front and counts them. `extent` gets their least, their most, and their sum about the first. */
function keepFinite(values: Float64Array): number {
  let n = 0;
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value - value !== 0) continue;
    values[n++] = value;
    sum += value - values[0];
    if (value < min) extent[0] = min = value;
    if (value > max) extent[1] = max = value;
    extent[2] = sum;
  }
  return n;
}

function sumOfSquares(values: Float64Array, n: number, mean: number, unit: number): number {
  let squares = 0;
  for (let k = 0; k < n; k++) {
    const deviation = (values[k] - mean) / unit;
    squares += deviation * deviation;
  }
  return squares;
}

/**
 * The statistics of the finite values, in the order of `STATISTICS`, NaN where they do not exist.
 * `values` is spoiled. Give it in replicate order, and the bits are always the same.
 */
export function describe(values: Float64Array): number[] {
  const n = keepFinite(values);
  if (n === 0) return STATISTICS.map((name) => (name === 'n' ? 0 : NaN));
  const [min, max, sum] = extent;
  const mean = values[0] + sum / n;
  // Scaled by the range, so that squares neither overflow nor vanish.
  const range = max - min || 1;
  const sd = n > 1 ? range * Math.sqrt(sumOfSquares(values, n, mean, range) / (n - 1)) : NaN;
  const places = QUANTILES.map((q) => q * (n - 1));
  const ranked = valuesAtRanks(
    values,
    n,
    places.flatMap((place) => [Math.floor(place), Math.ceil(place)]),
    min,
    max,
  );
  const quantiles = places.map(
    (place, k) => ranked[2 * k] + (place - Math.floor(place)) * (ranked[2 * k + 1] - ranked[2 * k]),
  );
  return [n, mean, sd, sd / Math.sqrt(n), min, ...quantiles, max];
}

export function statisticOf(values: Float64Array, name: Statistic): number {
  return describe(values)[STATISTICS.indexOf(name)];
}

/** The mean, median or root mean square of the finite values, which it spoils. */
export function measureOf(values: Float64Array, measure: Centre): number {
  if (measure === 'median') return statisticOf(values, measure);
  let [n, sum] = [0, 0];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    n++;
    sum += measure === 'rms' ? value * value : value;
  }
  return measure === 'rms' ? Math.sqrt(sum / n) : sum / n;
}

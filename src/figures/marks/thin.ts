// Long series are thinned for drawing only, keeping their extremes and their gaps.

/** The indices to draw: the lowest, the highest and a gap of each of about `buckets` stretches. */
export function thinned(y: readonly number[], buckets: number, from = 0, to = y.length): number[] {
  const size = Math.ceil((to - from) / buckets);
  if (!(size > 2)) return Array.from({ length: to - from }, (_, k) => from + k);
  const kept = new Set<number>([from, to - 1]);
  for (let start = from; start < to; start += size) {
    let [low, high, gap] = [-1, -1, -1];
    for (let k = start; k < Math.min(to, start + size); k++) {
      if (Number.isNaN(y[k])) gap = gap < 0 ? k : gap;
      else if (low < 0) low = high = k;
      else if (y[k] < y[low]) low = k;
      else if (y[k] > y[high]) high = k;
    }
    for (const k of [low, high, gap]) if (k >= 0) kept.add(k);
  }
  return [...kept].sort((a, b) => a - b);
}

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

/** Douglas and Peucker's: the places to keep so that the line moves by no more than `tolerance`. Gaps stay. */
export function simplified(x: readonly number[], y: readonly number[], tolerance: number): number[] {
  const isGap = (k: number): boolean => !Number.isFinite(x[k] + y[k]);
  const kept = [...x.keys()].filter((k) => isGap(k - 1) || isGap(k) || isGap(k + 1));
  const spans = kept.slice(1).map((end, k) => [kept[k], end]);
  for (const [from, to] of spans) {
    const [across, up] = [x[to] - x[from], y[to] - y[from]];
    let [worst, furthest] = [-1, tolerance];
    for (let k = from + 1; k < to; k++) {
      const [a, b] = [x[k] - x[from], y[k] - y[from]];
      const along = Math.max(0, Math.min(1, (a * across + b * up) / (across * across + up * up) || 0));
      const distance = Math.hypot(a - along * across, b - along * up);
      if (distance > furthest) [worst, furthest] = [k, distance];
    }
    if (worst < 0) continue;
    kept.push(worst);
    spans.push([from, worst], [worst, to]);
  }
  return kept.sort((a, b) => a - b);
}

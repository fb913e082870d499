// What to write in `initial.columns`, worked out from the file itself.
import { counting } from '../../../engine';
import type { Layout } from './layout';
import { readNumber } from './sheets/numbers';

const SAMPLED_ROWS = 20_000;

const numbersOf = ({ rows }: Layout, column: number): number[] =>
  rows.slice(0, SAMPLED_ROWS).map(({ cells }) => readNumber(cells[column], '.'));

/** How far individuals move from one frame to the next, as a median. Infinity if one is in a frame twice. */
export function strideOf(layout: Layout, id: number, time: number, x: number[]): number {
  const [times, ...places] = [time, ...x].map((column) => numbersOf(layout, column));
  const steps = [...Map.groupBy(times.keys(), (k) => layout.rows[k].cells[id]).values()].flatMap((track) =>
    track
      .sort((a, b) => times[a] - times[b])
      .slice(1)
      .map((k, before) =>
        times[k] === times[track[before]]
          ? Infinity
          : Math.hypot(...places.map((values) => values[k] - values[track[before]])),
      ),
  );
  const known = Float64Array.from(steps.filter((step) => step >= 0)).sort();
  return known.length && known[known.length >> 1] < Infinity ? known[known.length >> 1] : Infinity;
}

export function exampleFor(layout: Layout): string {
  const { width, names, madeUp } = layout;
  const label = (column: number): string => JSON.stringify((!madeUp && names?.[column]?.slice(0, 40)) || column + 1);
  const list = (columns: number[]): string => `[${columns.map(label).join(', ')}]`;
  const all = counting(Math.min(width, 40)).map((column) => ({ column, values: numbersOf(layout, column) }));
  const numeric = all.filter(({ values }) => values.some(Number.isFinite)).map(({ column }) => column);
  const repeating = all
    .slice(0, 6)
    .filter(
      ({ column }) =>
        new Set(layout.rows.slice(0, SAMPLED_ROWS).map(({ cells }) => cells[column])).size <
        0.75 * all[0].values.length,
    );
  const ids = repeating
    .filter(({ values }) => values.every((value) => Number.isInteger(value) || Number.isNaN(value)))
    .map(({ column }) => column);
  const tracks = ids.flatMap((id) =>
    repeating.flatMap(({ column: time }) => {
      const x = numeric.filter((column) => column > Math.max(id, time)).slice(0, 2);
      return time !== id && numeric.includes(time) && x.length
        ? { id, time, x, stride: strideOf(layout, id, time, x) }
        : [];
    }),
  );
  const [best] = tracks
    .filter(({ stride }) => stride < Infinity)
    .sort((a, b) => Math.max(a.id, a.time) - Math.max(b.id, b.time) || a.stride - b.stride);
  if (best) return `as in { "id": ${label(best.id)}, "time": ${label(best.time)}, "x": ${list(best.x)} }`;
  const isCounted =
    all[0].values.length > 1 &&
    all[0].values.every((value, k, values) => Number.isInteger(value) && (!k || value > values[k - 1]));
  const rest = numeric.filter((column) => column > 0 || !isCounted);
  const d = Math.min(3, Math.floor(rest.length / 2));
  const wide =
    width > 4
      ? `. If a row is a frame, set initial.layout to "wide", with its dimension${isCounted ? ` and the columns { "time": ${label(0)} }` : ''}`
      : '';
  return d
    ? `as in { "x": ${list(rest.slice(0, d))}, "v": ${list(rest.slice(d, 2 * d))} }${wide}`
    : 'by name or by number';
}

// Where a panel has data, so that its legend can keep clear of it.
import { shareOn } from './axes';
import { shownLayers, type Axis, type Panel } from './figure';

/** The plot is looked at as a grid of this many cells a side. */
export const CELLS = 64;

/** Which cells hold data, row by row from the top. */
export function occupied(panel: Panel): Uint8Array {
  const cells = new Uint8Array(CELLS * CELLS);
  const cellOf = (value: number, axis: Axis): number =>
    value === Infinity ? CELLS : axis.log && value <= 0 ? -1 : CELLS * shareOn(axis, value);
  const within = (cell: number): number => Math.max(0, Math.min(CELLS - 1, Math.floor(cell)));
  for (const layer of shownLayers(panel)) {
    if (layer.type === 'cells' || layer.type === 'particles') return cells.fill(1);
    const isJoined = layer.type !== 'markers' && layer.type !== 'doubt';
    let before: number[] | undefined;
    layer.x.forEach((at, k) => {
      const y = layer.y[k];
      const ends = layer.type === 'bars' ? [0, y] : [layer.type === 'band' ? y : layer.low?.[k], layer.high?.[k]];
      const point = [cellOf(at, panel.x), ...ends.map((end = y) => cellOf(Number.isNaN(end) ? y : end, panel.y))];
      if (!point.every(Number.isFinite) || (panel.y.log && point[2] === -1)) return void (before = undefined);
      // A marker's text usually reaches to its right.
      const hasText = 'texts' in layer && layer.texts?.[k];
      const from = isJoined ? (before ?? point) : hasText ? [point[0] + CELLS / 7, point[1] + 2, point[2] + 2] : point;
      const steps = Math.min(4 * CELLS, Math.ceil(Math.max(...point.map((value, c) => Math.abs(value - from[c])))));
      for (let step = 0; step <= steps; step++) {
        const [x, low, high] = point.map((value, c) => value + ((from[c] - value) * step) / (steps || 1));
        if (x < 0 || x > CELLS || high < 0 || low > CELLS) continue;
        for (let row = within(low); row <= within(high); row++) cells[(CELLS - 1 - row) * CELLS + within(x)] = 1;
      }
      before = point;
    });
  }
  return cells;
}

// Layers as Chart.js's datasets: its lines and fills, and the points that a hover finds.
import type { ChartDataset, Point } from 'chart.js';
import { shareOn } from './axes';
import type { Axis, Band, Curve, Layer, Panel } from './figure';
import { withOpacity } from './palette';
import { strokeOf, type Look } from './pen';
import { simplified, thinned } from './thin';

type Dataset = ChartDataset<'line', Point[]>;

const BAND_OPACITY = 0.16;

/** More bands than this are paler, or they would hide the lines. */
const STRONG_BANDS = 8;

/** Without a dash, Chart.js merges the points within one of its pixels, and lines become staircases. This one is solid. */
const UNBROKEN = [0, 0];

const POWER_LAW_STEPS = 100;

/** A shorter line keeps every point. */
const FEW_POINTS = 300;

/** What the axis cannot show, such as 0 on a log axis, becomes a gap. Far-off values are reined in. */
function placed(value: number, { log, min, max }: Axis): number {
  if (!Number.isFinite(value) || (log && value <= 0)) return NaN;
  const reach = 1000 * (max - min);
  return log ? value : Math.min(max + reach, Math.max(min - reach, value));
}

/** A layer as the lines and bands that draw it. */
function traced(layer: Layer, { x, y }: Panel): (Curve | Band)[] {
  const floor = y.log ? y.min / 2 : 0;
  const raised = (values: number[]): number[] => values.map((value) => (value === 0 ? floor : value));
  if (layer.type === 'particles' || layer.type === 'doubt') return [];
  if (layer.type === 'cells') return [{ ...layer, type: 'markers' }];
  if (layer.type === 'band') return [layer.isOpen ? { ...layer, y: raised(layer.y) } : layer];
  if (layer.type === 'bars') {
    const across = [layer.low[0], ...layer.low.flatMap((low, k) => [low, layer.high[k]]), ...layer.high.slice(-1)];
    const up = raised([0, ...layer.y.flatMap((value) => [value, value]), 0]);
    return [
      { ...layer, type: 'band', x: across, y: up.map(() => floor), high: up },
      { ...layer, type: 'line', x: across, y: up },
    ];
  }
  // Two ends are enough only between log axes.
  if (!layer.powerLaw || (x.log && y.log)) return [layer];
  const between = ([from, to]: number[]): number[] =>
    Array.from({ length: POWER_LAW_STEPS + 1 }, (_, k) => from * (to / from) ** (k / POWER_LAW_STEPS));
  return [{ ...layer, x: between(layer.x), y: between(layer.y) }];
}

/** The places of a layer that are worth drawing. */
function keptOf(
  layer: Curve | Band,
  edges: number[][],
  ordered: boolean,
  { x, y }: Panel,
  look: Look,
  size?: number[],
): number[] {
  const from = ordered
    ? Math.max(
        0,
        layer.x.findLastIndex((value) => value < x.min),
      )
    : 0;
  const to = (ordered && layer.x.findIndex((value) => value > x.max) + 1) || layer.x.length;
  const union = (lists: number[][]): number[] => [...new Set(lists.flat())].sort((a, b) => a - b);
  const kept = union(edges.map((edge) => thinned(edge, ordered ? look.buckets / edges.length : Infinity, from, to)));
  const { tolerance } = look;
  if (!size || !tolerance || kept.length < FEW_POINTS || layer.type === 'markers') return kept;
  const across = kept.map((k) => size[0] * shareOn(x, layer.x[k]));
  const places = edges.map((edge) =>
    simplified(
      across,
      kept.map((k) => size[1] * shareOn(y, edge[k])),
      tolerance,
    ),
  );
  return union(places).map((place) => kept[place]);
}

export function datasetsOf(layers: Layer[], panel: Panel, look: Look, size?: number[]): Dataset[] {
  const { x, y } = panel;
  const drawn = layers.flatMap((layer) => traced(layer, panel));
  const opacity =
    BAND_OPACITY * Math.min(1, Math.sqrt(STRONG_BANDS / drawn.filter(({ type }) => type === 'band').length));
  const isOverCells = layers.some(({ type }) => type === 'cells');
  return drawn.flatMap((layer) => {
    const edges = (layer.type === 'band' ? [layer.y, layer.high] : [layer.y]).map((values) =>
      values.map((value, k) => (Number.isNaN(placed(layer.x[k], x)) ? NaN : placed(value, y))),
    );
    const ordered = layer.type !== 'markers' && layer.x.every((value, k) => k === 0 || value >= layer.x[k - 1]);
    const kept = keptOf(layer, edges, ordered, panel, look, size);
    const stroke = strokeOf(layer, look);
    const isSorted = ordered && !edges.some((edge) => edge.some(Number.isNaN));
    const isStroked = layer.type !== 'band' && layer.type !== 'markers';
    const datasets = edges.map((edge, side): Dataset => ({
      // Chart.js takes unparsed points for sorted, and would drop some of them.
      parsing: !isSorted && { xAxisKey: 'x', yAxisKey: 'y' },
      label: layer.type === 'band' || (isOverCells && isStroked) ? undefined : layer.label,
      data: kept.map((k) =>
        edges.some((other) => Number.isNaN(other[k]))
          ? { x: x.min, y: NaN }
          : { x: layer.x[k], y: edge[k], ...(layer.values && { value: layer.values[k] }) },
      ),
      borderColor: stroke.color,
      borderWidth: isStroked ? stroke.width : 0,
      borderDash: stroke.dash.length ? stroke.dash : UNBROKEN,
      borderCapStyle: stroke.cap,
      borderJoinStyle: 'round',
      backgroundColor: withOpacity(stroke.color.slice(0, 7), opacity),
      fill: side === 1 ? '-1' : false,
      // Chart.js draws the highest order first.
      order: layer.type === 'band' ? 2 : (layer.opacity ?? 1) < 1 ? 1 : 0,
      clip: 0,
    }));
    // No one colour shows on every cell, so a line gets an edge.
    const halo = { borderColor: look.ground, borderWidth: 2.2 * stroke.width, borderDash: UNBROKEN, order: 1 };
    return isOverCells && isStroked
      ? [...datasets, { ...datasets[0], data: [...datasets[0].data], ...halo }]
      : datasets;
  });
}

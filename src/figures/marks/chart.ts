// The one way from a panel to Chart.js, for the screen and for files alike.
import {
  Chart,
  Filler,
  LineController,
  LineElement,
  LinearScale,
  LogarithmicScale,
  PointElement,
  type ChartConfiguration,
  type ChartDataset,
  type Point,
  type ScaleOptions,
  type ScriptableScaleContext,
} from 'chart.js';
import { shownLayers, type Axis, type Layer, type Panel } from './figure';
import { legendPlugin } from './legend';
import { marksPlugin } from './marks';
import { withOpacity } from './palette';
import { FONT, strokeOf, type Look } from './pen';
import { thinned } from './thin';
import { ticksOf } from './ticks';

Chart.register(Filler, LineController, LineElement, LinearScale, LogarithmicScale, PointElement);

export type PanelChart = ChartConfiguration<'line', Point[]>;

const BAND_OPACITY = 0.16;

/** What the axis cannot show, such as 0 on a log axis, becomes a gap. Far-off values are reined in. */
function placed(value: number, { log, min, max }: Axis): number {
  if (!Number.isFinite(value) || (log && value <= 0)) return NaN;
  const reach = 1000 * (max - min);
  return log ? value : Math.min(max + reach, Math.max(min - reach, value));
}

/** Without a dash, Chart.js merges the points within one of its pixels, and lines become staircases. This one is solid. */
const UNBROKEN = [0, 0];

const POWER_LAW_STEPS = 100;

/** Two ends are enough only between log axes. */
function traced(layer: Layer, { x, y }: Panel): Layer {
  if (layer.type === 'band' || !layer.powerLaw || (x.log && y.log)) return layer;
  const between = ([from, to]: number[]): number[] =>
    Array.from({ length: POWER_LAW_STEPS + 1 }, (_, k) => from * (to / from) ** (k / POWER_LAW_STEPS));
  return { ...layer, x: between(layer.x), y: between(layer.y) };
}

function datasetsOf(layer: Layer, { x, y }: Panel, look: Look): ChartDataset<'line', Point[]>[] {
  const edges = (layer.type === 'band' ? [layer.y, layer.high] : [layer.y]).map((values) =>
    values.map((value, k) => (Number.isNaN(placed(layer.x[k], x)) ? NaN : placed(value, y))),
  );
  const ordered = layer.type !== 'markers' && layer.x.every((value, k) => k === 0 || value >= layer.x[k - 1]);
  const from = ordered
    ? Math.max(
        0,
        layer.x.findLastIndex((value) => value < x.min),
      )
    : 0;
  const to = (ordered && layer.x.findIndex((value) => value > x.max) + 1) || layer.x.length;
  const kept = [...new Set(edges.flatMap((edge) => thinned(edge, ordered ? look.buckets : Infinity, from, to)))].sort(
    (a, b) => a - b,
  );
  const stroke = strokeOf(layer, look);
  const isSorted = ordered && !edges.some((edge) => edge.some(Number.isNaN));
  return edges.map((edge, side) => ({
    // Chart.js takes unparsed points for sorted, and would drop some of them.
    parsing: !isSorted && { xAxisKey: 'x', yAxisKey: 'y' },
    label: layer.type === 'band' ? undefined : layer.label,
    data: kept.map((k) =>
      edges.some((other) => Number.isNaN(other[k])) ? { x: x.min, y: NaN } : { x: layer.x[k], y: edge[k] },
    ),
    borderColor: stroke.color,
    borderWidth: layer.type === 'band' || layer.type === 'markers' ? 0 : stroke.width,
    borderDash: stroke.dash.length ? stroke.dash : UNBROKEN,
    borderCapStyle: stroke.cap,
    borderJoinStyle: 'round',
    backgroundColor: withOpacity(stroke.color.slice(0, 7), BAND_OPACITY),
    fill: side === 1 ? '-1' : false,
    // Chart.js draws the highest order first.
    order: layer.type === 'band' ? 2 : (layer.opacity ?? 1) < 1 ? 1 : 0,
    clip: 0,
  }));
}

function scaleOf(axis: Axis, { ink, grid, fontSize, scale }: Look): ScaleOptions<'linear' | 'logarithmic'> {
  const font = { family: FONT, size: fontSize * scale };
  let labels = new Map<number, string>();
  return {
    type: axis.log ? 'logarithmic' : 'linear',
    min: axis.min,
    max: axis.max,
    title: {
      display: axis.label !== '',
      text: axis.label,
      color: ink,
      font: { ...font, size: (fontSize + 1) * scale },
      padding: { top: scale, bottom: scale },
    },
    border: { display: false },
    grid: {
      color: ({ tick }: ScriptableScaleContext) => (labels.get(tick?.value) ? grid : 'transparent'),
      lineWidth: 0.4 * scale,
      tickColor: ink,
      tickLength: 2.5 * scale,
      tickWidth: ({ tick }: ScriptableScaleContext) => (labels.get(tick?.value) ? 0.6 : 0.3) * scale,
    },
    ticks: {
      color: ink,
      font,
      padding: 2 * scale,
      autoSkip: false,
      maxRotation: 0,
      callback: (value) => labels.get(Number(value)) ?? '',
    },
    afterBuildTicks(built) {
      labels = new Map(ticksOf({ ...axis, min: built.min, max: built.max }).map(({ value, label }) => [value, label]));
      built.ticks = [...labels.keys()].map((value) => ({ value }));
    },
  };
}

/** `onToggle` hears of clicks on the legend. */
export function chartOf(panel: Panel, look: Look, onToggle?: (key: string) => void): PanelChart {
  const { scale } = look;
  const drawn = shownLayers(panel).flatMap((layer) =>
    datasetsOf(traced(layer, panel), panel, look).map((dataset) => ({ layer, dataset })),
  );
  return {
    type: 'line',
    data: { datasets: drawn.map(({ dataset }) => dataset) },
    plugins: [
      marksPlugin(
        panel.title,
        drawn.map(({ layer }) => layer),
        look,
      ),
      legendPlugin(panel, look, onToggle),
    ],
    options: {
      animation: false,
      responsive: false,
      maintainAspectRatio: false,
      layout: { autoPadding: false, padding: { left: 2 * scale, right: 4 * scale, top: 0, bottom: scale } },
      elements: { point: { radius: 0, hoverRadius: 2 * scale } },
      scales: { x: scaleOf(panel.x, look), y: scaleOf(panel.y, look) },
    },
  };
}

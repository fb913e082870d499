// The one way from a panel to Chart.js, for the screen and for files alike.
import { Chart, Filler, Legend, LineController, LineElement, LinearScale, LogarithmicScale, PointElement, Title, type ChartConfiguration, type ChartDataset, type LegendItem, type Plugin, type Point, type ScaleOptions, type ScriptableScaleContext } from 'chart.js';
import { DASHES, INK, shownLayers, type Axis, type Layer, type Panel, type Style } from './figure';
import { marksPlugin } from './marks';
import { withOpacity } from './palette';
import { thinned } from './thin';
import { ticksOf } from './ticks';

Chart.register(Filler, Legend, LineController, LineElement, LinearScale, LogarithmicScale, PointElement, Title);

export const FONT = 'DejaVu Sans';

export interface Colors {
  ink: string;
  grid: string;
  ground: string;
}

export const PAPER: Colors = { ink: '#1a1a1a', grid: '#e8e8e8', ground: '#ffffff' };

export interface Look extends Colors {
  /** In points. */
  fontSize: number;
  /** Canvas units to a point. */
  scale: number;
  /** Stretches into which a long series is thinned. */
  buckets: number;
}

export type PanelChart = ChartConfiguration<'line', Point[]>;

const BAND_OPACITY = 0.16;
const MARKERS_ON_A_LINE = 12;

function strokeOf({ color, dash = 'solid', width = 1, opacity = 1 }: Style, { ink, scale }: Look): { color: string; width: number; dash: number[]; cap: CanvasLineCap } {
  const heavier = dash === 'dotted' ? 1.25 : 1;
  const rounded = DASHES[dash].some((length) => length < 1);
  return { color: withOpacity(color === INK ? ink : color, opacity), width: width * heavier * scale, dash: DASHES[dash].map((length) => length * Math.max(1, width * heavier) * scale), cap: rounded ? 'round' : 'butt' };
}

/** What the axis cannot show, such as 0 on a log axis, becomes a gap. Far-off values are reined in. */
function placed(value: number, { log, min, max }: Axis): number {
  if (!Number.isFinite(value) || (log && value <= 0)) return NaN;
  const reach = 1000 * (max - min);
  return log ? value : Math.min(max + reach, Math.max(min - reach, value));
}

function datasetsOf(layer: Layer, { x, y }: Panel, look: Look): ChartDataset<'line', Point[]>[] {
  const edges = (layer.type === 'band' ? [layer.y, layer.high] : [layer.y]).map((values) => values.map((value, k) => (Number.isNaN(placed(layer.x[k], x)) ? NaN : placed(value, y))));
  const ordered = layer.type !== 'markers' && layer.x.every((value, k) => k === 0 || value >= layer.x[k - 1]);
  const from = ordered ? Math.max(0, layer.x.findLastIndex((value) => value < x.min)) : 0;
  const to = (ordered && layer.x.findIndex((value) => value > x.max) + 1) || layer.x.length;
  const kept = [...new Set(edges.flatMap((edge) => thinned(edge, ordered ? look.buckets : Infinity, from, to)))].sort((a, b) => a - b);
  const stroke = strokeOf(layer, look);
  return edges.map((edge, side) => ({
    label: layer.type === 'band' ? undefined : layer.label,
    data: kept.map((k) => (edges.some((other) => Number.isNaN(other[k])) ? { x: x.min, y: NaN } : { x: layer.x[k], y: edge[k] })),
    borderColor: stroke.color,
    borderWidth: layer.type === 'band' || layer.type === 'markers' ? 0 : stroke.width,
    borderDash: stroke.dash,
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
    title: { display: axis.label !== '', text: axis.label, color: ink, font: { ...font, size: (fontSize + 1) * scale }, padding: { top: scale, bottom: scale } },
    border: { display: false },
    grid: { color: ({ tick }: ScriptableScaleContext) => (labels.get(tick?.value) ? grid : 'transparent'), lineWidth: 0.4 * scale, tickColor: ink, tickLength: 2.5 * scale, tickWidth: ({ tick }: ScriptableScaleContext) => (labels.get(tick?.value) ? 0.6 : 0.3) * scale },
    ticks: { color: ink, font, padding: 2 * scale, autoSkip: false, maxRotation: 0, callback: (value) => labels.get(Number(value)) ?? '' },
    afterBuildTicks(built) {
      labels = new Map(ticksOf({ ...axis, min: built.min, max: built.max }).map(({ value, label }) => [value, label]));
      built.ticks = [...labels.keys()].map((value) => ({ value }));
    },
  };
}

function framePlugin({ ink, scale }: Look): Plugin<'line'> {
  return {
    id: 'frame',
    afterDatasetsDraw({ ctx, chartArea: { left, top, width, height } }) {
      ctx.save();
      ctx.setLineDash([]);
      Object.assign(ctx, { strokeStyle: ink, lineWidth: 0.6 * scale });
      ctx.strokeRect(left, top, width, height);
      ctx.restore();
    },
  };
}

/** With `toggles`, hidden entries stay in the legend, struck through, so that they can come back. */
export function chartOf(panel: Panel, look: Look, toggles = false): PanelChart {
  const { ink, ground, fontSize, scale } = look;
  const layers = shownLayers(panel);
  const entries = panel.legend.filter(({ hidden }) => toggles || !hidden);
  const markOf = (style: Style): { marker: NonNullable<Style['marker']>; color: string } | undefined => style.marker && { marker: style.marker, color: strokeOf(style, look).color };
  const items = entries.map((entry): LegendItem => {
    const { color, width, dash, cap } = strokeOf(entry, look);
    return { text: entry.key, hidden: entry.hidden, fontColor: ink, pointStyle: 'line', strokeStyle: color, fillStyle: color, lineWidth: width, lineDash: dash, lineCap: cap };
  });
  const datasetMarks = layers.flatMap((layer, k) => {
    const mark = markOf(layer);
    return layer.type === 'band' ? [undefined, undefined] : [mark && { ...mark, most: layer.type === 'markers' ? Infinity : MARKERS_ON_A_LINE, phase: (0.3 + 0.38 * k) % 1, texts: layer.texts }];
  });
  return {
    type: 'line',
    data: { datasets: layers.flatMap((layer) => datasetsOf(layer, panel, look)) },
    plugins: [framePlugin(look), marksPlugin({ radius: 1.9 * scale, ground, font: `${(fontSize - 1.5) * scale}px "${FONT}"`, datasets: datasetMarks, legend: entries.map(markOf) })],
    options: {
      animation: false,
      responsive: false,
      maintainAspectRatio: false,
      parsing: false,
      layout: { autoPadding: false, padding: { left: 2 * scale, right: 5 * scale, top: (entries.length || panel.title ? 1 : 5) * scale, bottom: scale } },
      elements: { point: { radius: 0, hoverRadius: 2 * scale } },
      scales: { x: scaleOf(panel.x, look), y: scaleOf(panel.y, look) },
      plugins: {
        title: { display: panel.title !== '', text: panel.title, color: ink, font: { family: FONT, size: (fontSize + 1) * scale, weight: 'normal' }, padding: { top: 2 * scale, bottom: (entries.length ? 0 : 3) * scale } },
        // Above the axes, where it can cover no data.
        legend: { display: entries.length > 0, position: 'top', labels: { generateLabels: () => items, usePointStyle: true, pointStyleWidth: 13 * scale, padding: 4.5 * scale, font: { family: FONT, size: (fontSize - 0.5) * scale } } },
      },
    },
  };
}

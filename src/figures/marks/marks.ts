// The marks that Chart.js has no element for, on its scales: cells, particles, markers and their intervals.
import type { Chart, Plugin } from 'chart.js';
import type { Box, Cells, Curve, Layer, Particles } from './figure';
import { arrowOf, drawHatching, drawLines, drawMarker, strokeOf, type Look } from './pen';
import { Writer } from './writer';

const MARKERS_ON_A_LINE = 12;
const MOST_CROSSES = 40;

/** In points: of an interval's ends, of an arrow's head, and by which a cell runs under the next. */
const CAP = 1.5;
const BARB = 2.2;
const OVERLAP = 0.3;

/** Infinity is just inside the top, and what is under a log axis just outside the bottom. */
function pixelOf({ scales, chartArea }: Chart, x: number, y: number, { scale }: Look): number[] {
  const isUnder = y === -Infinity || (scales.y.type === 'logarithmic' && y <= 0);
  const down =
    y === Infinity ? chartArea.top + 5 * scale : isUnder ? chartArea.bottom + 5 * scale : scales.y.getPixelForValue(y);
  return [scales.x.type === 'logarithmic' && x <= 0 ? NaN : scales.x.getPixelForValue(x), Number.isNaN(y) ? NaN : down];
}

const CAVEAT_STEP = -1.5;

function drawCells(chart: Chart, { cells }: Cells, look: Look): void {
  const { ctx } = chart;
  const boxes = cells.map(({ x, y, color, caveat }) => {
    const [[left, bottom], [right, top]] = [0, 1].map((end) => pixelOf(chart, x[end], y[end], look));
    ctx.fillStyle = strokeOf({ color }, look).color;
    ctx.fillRect(left, top, right - left + OVERLAP * look.scale, bottom - top + OVERLAP * look.scale);
    return { left, top, width: right - left, height: bottom - top, caveat };
  });
  const marked = boxes.filter(({ caveat }) => caveat);
  if (marked.length) drawHatching(ctx, marked, look);
  const writer = new Writer(look, ctx);
  for (const { left, top, width, height, caveat = '' } of marked) {
    const fits = (text: string): boolean => writer.widthOf(text, CAVEAT_STEP) + 2 * look.scale <= width;
    const text = [caveat, caveat.split(' ')[0]].find(fits);
    const line = writer.lineHeight(CAVEAT_STEP);
    if (!text || line > height) continue;
    const length = writer.widthOf(text, CAVEAT_STEP) + 2 * look.scale;
    ctx.fillStyle = look.ground;
    ctx.fillRect(left + (width - length) / 2, top + (height - line) / 2, length, line);
    writer.write(text, CAVEAT_STEP, left + width / 2, top + height / 2, 0.5);
  }
}

function drawParticles(chart: Chart, { x, y, colors, arrows, radius }: Particles, look: Look): void {
  const { ctx } = chart;
  const points = x.map((at, i) => pixelOf(chart, at, y[i], look));
  const shown = [...points.keys()].filter((i) => points[i].every(Number.isFinite));
  for (const [color, members] of Map.groupBy(shown, (i) => colors[i])) {
    const lines = members
      .filter((i) => arrows[i]?.some(Boolean))
      .flatMap((i) =>
        arrowOf(
          points[i],
          arrows[i].map((length) => length * look.scale),
          BARB * look.scale,
        ),
      );
    drawLines(ctx, { color, width: Math.min(0.5, 0.45 * radius) }, lines, look);
    ctx.fillStyle = strokeOf({ color }, look).color;
    ctx.beginPath();
    for (const [across, down] of members.map((i) => points[i])) {
      ctx.moveTo(across + radius * look.scale, down);
      ctx.arc(across, down, radius * look.scale, 0, 2 * Math.PI);
    }
    ctx.fill();
  }
}

function drawIntervals(chart: Chart, { x, low = [], high = [], color }: Curve, look: Look): void {
  const cap = CAP * look.scale;
  const lines = low.flatMap((least, k) => {
    const ends = [least, high[k]].map((y) => pixelOf(chart, x[k], y, look));
    const caps = ends
      .filter((_, end) => [least, high[k]][end] < Infinity)
      .map(([at, y]) => [
        [at - cap, y],
        [at + cap, y],
      ]);
    return ends.flat().every(Number.isFinite) ? [ends, ...caps] : [];
  });
  if (lines.length) drawLines(chart.ctx, { color, width: 0.6 }, lines, look);
}

/** The markers of a layer that are in sight, with their places in it. `index` is the layer's. */
export function markersOf(
  chart: Chart,
  layer: Curve,
  index: number,
  look: Look,
): { k: number; x: number; y: number }[] {
  const most = layer.type === 'markers' ? Infinity : layer.type === 'doubt' ? MOST_CROSSES : MARKERS_ON_A_LINE;
  const every = Math.max(1, Math.ceil(layer.x.length / most));
  // Each line's markers start elsewhere, so that lines which coincide show them all.
  const phase = Math.floor(((0.3 + 0.38 * index) % 1) * every);
  return layer.x.flatMap((at, k) => {
    if (!layer.marker || k % every !== phase) return [];
    const [x, y] = pixelOf(chart, at, layer.y[k], look);
    return chart.isPointInArea({ x, y }) ? [{ k, x, y }] : [];
  });
}

export const isCurve = (layer: Layer): layer is Curve => !['band', 'bars', 'cells', 'particles'].includes(layer.type);

export function marksPlugin(layers: Layer[], look: Look): Plugin<'line'> {
  const clipped = ({ ctx, chartArea: area }: Chart, draw: () => void): void => {
    ctx.save();
    ctx.beginPath();
    ctx.rect(area.left, area.top, area.width, area.height);
    ctx.clip();
    draw();
    ctx.restore();
  };
  return {
    id: 'marks',
    beforeDatasetsDraw: (chart) =>
      clipped(chart, () => {
        for (const layer of layers) {
          if (layer.type === 'cells') drawCells(chart, layer, look);
          if (layer.type === 'particles') drawParticles(chart, layer, look);
        }
      }),
    afterDatasetsDraw(chart) {
      const curves = layers.filter(isCurve);
      clipped(chart, () => curves.forEach((layer) => drawIntervals(chart, layer, look)));
      curves.forEach((layer, index) => {
        for (const { k, x, y } of markersOf(chart, layer, index, look))
          drawMarker(chart.ctx, layer.y[k] === Infinity ? { ...layer, marker: 'arrow' } : layer, x, y, look);
      });
    },
  };
}

/** Small boxes along a layer's line and intervals, for labels to keep clear of. */
export function traceOf(chart: Chart, { type, x, y, low = [], high = [] }: Curve, look: Look): Box[] {
  const at = (k: number, values: number[]): number[] => pixelOf(chart, x[k], values[k], look);
  const stretches = [
    ...low.map((_, k) => [at(k, low), at(k, high)]),
    ...(type === 'markers'
      ? []
      : x.slice(1).flatMap((_, k) => (y[k] + y[k + 1] < Infinity ? [[at(k, y), at(k + 1, y)]] : []))),
  ];
  return stretches.flatMap(([[x0, y0], [x1, y1]]) => {
    const steps = Math.min(100, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / (2 * look.scale)));
    return Array.from({ length: steps || 0 }, (_, k) => ({
      left: x0 + ((x1 - x0) * k) / steps - look.scale / 2,
      top: y0 + ((y1 - y0) * k) / steps - look.scale / 2,
      width: look.scale,
      height: look.scale,
    }));
  });
}

// All that stands around a panel's data: its title, legend, colour bar, axes' text and footnote.
import { layouts, type Chart, type Plugin } from 'chart.js';
import { barWidth, drawBar } from './color-bar';
import { shownLayers, type Box, type Panel } from './figure';
import {
  arrangeAbove,
  arrangeInside,
  drawLegend,
  entryAt,
  freeCorners,
  legendBox,
  type Arrangement,
  type Corner,
} from './legend';
import { isCurve, markersOf, traceOf } from './marks';
import type { Context, Look } from './pen';
import { drawPointLabels } from './point-labels';
import { AxisMarks } from './scales';
import { FOOTNOTE, surroundOf, titleStep, type Surround } from './surround';
import { Writer } from './writer';

/** A lying colour bar is at most this many points long. */
const LYING_BAR = 170;

const lyingLength = (width: number, { scale }: Look): number => Math.min(LYING_BAR * scale, 0.8 * width);

/** Shrinks the plot one way, until a unit is as long across as up. */
function makeSquare(chart: Chart, padding: Record<string, number>): void {
  const { scales, chartArea: area } = chart;
  const aspect = (scales.y.max - scales.y.min) / (scales.x.max - scales.x.min);
  const surplus = Math.max(0, area.width - area.height / aspect);
  Object.assign(chart.options.layout?.padding ?? {}, {
    left: padding.left + surplus / 2,
    right: padding.right + surplus / 2,
    bottom: padding.bottom + Math.max(0, area.height - area.width * aspect),
  });
  layouts.update(chart, chart.width, chart.height);
  for (const scale of Object.values(scales)) scale.configure();
}

export interface Showing {
  /** With it, hidden entries of the legend stay, faded, so that a click can bring them back. */
  onToggle?(key: string): void;
  /** The panel's size in points on the exported page. That alone chooses the legend's corner. */
  printed?: Size;
}

type Size = Pick<Box, 'width' | 'height'>;

/** The room that a panel of this size leaves, and the corners that are free in it. */
function roomIn(panel: Panel, { width, height }: Size, context: Context, look: Look) {
  const writer = new Writer(look, context);
  const em = look.fontSize * look.scale;
  const around = surroundOf(panel, width, writer, look);
  const barRoom = height - around.titleHeight - around.footnoteHeight - 2 * em;
  const beside = panel.bar && !panel.bare ? barWidth(panel.bar, barRoom, writer, look) : 0;
  // The axes are not laid out yet, so the plot is taken to be on the small side.
  const plot = [width - beside - 8 * em, barRoom - 2.5 * em];
  const shown = panel.legend.filter(({ hidden }) => !hidden);
  return { around, barRoom, beside, corners: panel.bare ? [] : freeCorners(panel, shown, plot, writer, look) };
}

/** The exported page's, unless the screen has too little room for it there. */
function cornerOf(panel: Panel, chart: Chart, own: Corner[], look: Look, printed?: Size): Corner | undefined {
  if (!printed) return own[0];
  const page = { width: Math.floor(printed.width), height: Math.floor(printed.height) };
  const [corner] = roomIn(panel, page, chart.ctx, { ...look, scale: 1 }).corners;
  const isAsLarge = chart.width / look.scale > page.width - 1 && chart.height / look.scale > page.height - 1;
  return isAsLarge ? corner : own.find(({ at }) => at === corner?.at);
}
export function framePlugin(
  panel: Panel,
  axes: AxisMarks[],
  look: Look,
  { onToggle, printed }: Showing,
): Plugin<'line'> {
  const { scale, fontSize } = look;
  const entries = panel.legend.filter(({ hidden }) => onToggle ?? !hidden);
  const upright = panel.bare ? undefined : panel.bar;
  let laid: Surround & { legend: Arrangement; barWidth: number; barRoom: number; padding: Record<string, number> };
  let box: Box;

  function layOut(chart: Chart): typeof laid {
    const writer = new Writer(look, chart.ctx);
    const { around, barRoom, beside, corners } = roomIn(panel, chart, chart.ctx, look);
    const corner = cornerOf(panel, chart, corners, look, printed);
    const legend = corner
      ? arrangeInside(entries, corner, writer, look)
      : arrangeAbove(entries, chart.width, writer, look);
    const above = legend.corner || !legend.height ? 0 : legend.height + 2 * scale;
    const padding = {
      left: 2 * scale,
      right: beside + (beside ? 1 : 4) * scale,
      top: around.titleHeight + above,
      bottom: scale + around.footnoteHeight,
    };
    return { ...around, legend, barWidth: beside, barRoom, padding };
  }

  function drawAxes(chart: Chart): void {
    const { ctx, chartArea: area } = chart;
    Object.assign(ctx, { strokeStyle: look.ink, lineWidth: 0.6 * scale });
    if (!panel.x.isHidden) {
      ctx.strokeRect(area.left, area.top, area.width, area.height);
      [chart.scales.x, chart.scales.y].forEach((each, k) => axes[k].draw(chart, each));
    }
    if (upright) drawBar(ctx, upright, { ...area, left: area.right, width: laid.barWidth }, laid.barRoom, true, look);
    const curves = shownLayers(panel).filter(isCurve);
    const labels = curves
      .filter(({ type }) => type === 'markers')
      .flatMap((layer) =>
        markersOf(chart, layer, 0, look).map(({ k, x, y }) => ({
          x,
          y,
          text: layer.texts?.[k] ?? '',
          color: layer.color,
        })),
      );
    if (labels.some(({ text }) => text))
      drawPointLabels(ctx, labels, area, [box, ...curves.flatMap((layer) => traceOf(chart, layer, look))], look);
  }

  return {
    id: 'frame',
    beforeLayout(chart) {
      laid ??= layOut(chart);
      Object.assign(chart.options.layout?.padding ?? {}, laid.padding);
    },
    afterLayout(chart) {
      if (panel.isSquare) makeSquare(chart, laid.padding);
    },
    afterDraw(chart) {
      const { ctx, width, height } = chart;
      const writer = new Writer(look, ctx);
      const area = panel.bare ? { left: 0, top: 0, width, height } : chart.chartArea;
      ctx.save();
      ctx.setLineDash([]);
      // A panel's letter stands at the left, and a title of its own in the middle.
      const longest = Math.max(0, ...laid.title.map((line) => line.width));
      const align = /^\(\w\)/.test(panel.title) && panel.bare !== 'title' ? 0 : 0.5;
      const left = Math.max(
        3 * scale,
        Math.min(width - 3 * scale - longest, area.left + align * (area.width - longest)),
      );
      const step = titleStep(panel);
      writer.write(
        laid.title,
        step,
        left + align * longest,
        0.2 * fontSize * scale + writer.lineHeight(step) / 2,
        align,
      );
      box = legendBox(laid.legend, area, laid.titleHeight, width, look);
      drawLegend(ctx, laid.legend, box, look);
      const length = lyingLength(width, look);
      const lying = { left: (width - length) / 2, top: box.top + box.height, width: length, height: laid.barHeight };
      if (!panel.bare) drawAxes(chart);
      else if (panel.bar) drawBar(ctx, panel.bar, lying, width - 6 * scale, false, look);
      const top = panel.bare === 'empty' ? (height - laid.footnoteHeight) / 2 : height - laid.footnoteHeight;
      writer.write(laid.footnote, FOOTNOTE, width / 2, top + 0.6 * writer.lineHeight(FOOTNOTE), 0.5);
      ctx.restore();
    },
    afterEvent({ canvas }, { event, replay }) {
      if (!onToggle || replay) return;
      const entry = entryAt(laid.legend, box, event.x ?? NaN, event.y ?? NaN);
      canvas.style.cursor = entry ? 'pointer' : '';
      if (entry && event.type === 'click') onToggle(entry.key);
    },
  };
}

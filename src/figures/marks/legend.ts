// A legend that covers no data: in a free corner, or else above the axes.
import type { Chart, ChartArea, Plugin } from 'chart.js';
import { shownLayers, type Axis, type Box, type LegendEntry, type Panel } from './figure';
import { titleHeight } from './marks';
import { drawMarker, fontOf, strokeOf, type Look } from './pen';

/** In points. */
const SAMPLE = 14;
const GAP = 3.5;

/** The plot is looked at as a grid of this many cells a side. */
const CELLS = 64;

/** As fractions of the free room, across and down, in order of preference. */
const CORNERS = [
  [1, 0],
  [0, 0],
  [1, 1],
  [0, 1],
  [1, 0.5],
  [0, 0.5],
];

interface Arrangement {
  /** Each entry's place within the legend. */
  boxes: Box[];
  width: number;
  height: number;
  /** Undefined above the axes. */
  corner?: number[];
}

/** Which cells hold data, row by row from the top. */
function occupied(panel: Panel): Uint8Array {
  const cells = new Uint8Array(CELLS * CELLS);
  const cellOf = (value: number, { log, min, max }: Axis): number =>
    CELLS * (log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min));
  const within = (cell: number): number => Math.max(0, Math.min(CELLS - 1, Math.floor(cell)));
  for (const layer of shownLayers(panel)) {
    let before: number[] | undefined;
    layer.x.forEach((at, k) => {
      const point = [
        cellOf(at, panel.x),
        cellOf(layer.y[k], panel.y),
        cellOf(layer.type === 'band' ? layer.high[k] : layer.y[k], panel.y),
      ];
      if (!point.every(Number.isFinite)) return void (before = undefined);
      // A marker's text reaches to its right.
      const from =
        layer.type !== 'markers'
          ? (before ?? point)
          : layer.texts
            ? [point[0] + CELLS / 7, point[1] + 2, point[2] + 2]
            : point;
      const steps = Math.min(4 * CELLS, Math.ceil(Math.max(...point.map((value, c) => Math.abs(value - from[c])))));
      for (let step = 0; step <= steps; step++) {
        const [x, low, high] = point.map((value, c) => value + ((from[c] - value) * step) / (steps || 1));
        if (x < 0 || x > CELLS || high < 0 || low > CELLS) continue;
        for (let y = within(low); y <= within(high); y++) cells[(CELLS - 1 - y) * CELLS + within(x)] = 1;
      }
      before = point;
    });
  }
  return cells;
}

function inColumns(widths: number[], columns: number, height: number): Arrangement {
  const rows = Math.ceil(widths.length / columns);
  const widest = Array.from({ length: columns }, (_, column) =>
    Math.max(0, ...widths.slice(column * rows, (column + 1) * rows)),
  );
  const leftOf = (column: number): number => widest.slice(0, column).reduce((sum, width) => sum + width, 0);
  return {
    width: leftOf(columns),
    height: rows * height,
    boxes: widths.map((width, k) => ({ left: leftOf(Math.floor(k / rows)), top: (k % rows) * height, width, height })),
  };
}

function arrange(chart: Chart, panel: Panel, entries: LegendEntry[], look: Look): Arrangement {
  const { ctx } = chart;
  const { fontSize, scale } = look;
  ctx.save();
  ctx.font = fontOf(look, -0.5);
  const widths = entries.map(({ key }) => ctx.measureText(key).width + (SAMPLE + 3 * GAP) * scale);
  ctx.restore();
  const line = 1.3 * fontSize * scale;
  // The axes are not laid out yet, so the plot is taken to be on the small side.
  const plot = [
    chart.width - 8 * fontSize * scale,
    chart.height - 4.5 * fontSize * scale - titleHeight(panel.title, look),
  ];
  const cells = occupied(panel);
  for (const columns of [1, 2, 3]) {
    const inside = inColumns(widths, columns, line);
    const [across, down] = [inside.width, inside.height].map((size, axis) =>
      Math.ceil((CELLS * (size + 3 * GAP * scale)) / Math.max(1, plot[axis])),
    );
    const corner = CORNERS.find(([right, bottom]) => {
      const [left, top] = [Math.floor(right * (CELLS - across)), Math.floor(bottom * (CELLS - down))];
      return (
        across <= CELLS &&
        down <= CELLS &&
        Array.from({ length: down }, (_, row) => (top + row) * CELLS + left).every(
          (start) => !cells.subarray(start, start + across).includes(1),
        )
      );
    });
    if (corner) return { ...inside, corner };
  }
  const fitting = widths
    .map((_, k) => inColumns(widths, k + 1, line))
    .filter(({ width }, k) => k === 0 || width <= chart.width - GAP * scale);
  return fitting.reduce((best, other) => (other.height < best.height ? other : best));
}

function originOf(
  { width, height, corner }: Arrangement,
  area: ChartArea,
  chartWidth: number,
  margin: number,
): number[] {
  if (!corner)
    return [
      Math.max(0, Math.min(chartWidth - width, area.left + (area.width - width) / 2)),
      area.top - height - margin / 2,
    ];
  return [
    area.left + margin + corner[0] * (area.width - width - 2 * margin),
    area.top + margin + corner[1] * (area.height - height - 2 * margin),
  ];
}

/** With `onToggle`, hidden entries stay, faded, so that a click can bring them back. */
export function legendPlugin(panel: Panel, look: Look, onToggle?: (key: string) => void): Plugin<'line'> {
  const entries = panel.legend.filter(({ hidden }) => onToggle ?? !hidden);
  const margin = GAP * look.scale;
  let arrangement: Arrangement;
  let origin = [0, 0];
  return {
    id: 'cornerLegend',
    beforeLayout(chart) {
      arrangement ??= entries.length ? arrange(chart, panel, entries, look) : { boxes: [], width: 0, height: 0 };
      const top = titleHeight(panel.title, look) + (arrangement.corner ? 0 : arrangement.height);
      Object.assign(chart.options.layout?.padding ?? {}, { top });
    },
    afterDraw({ ctx, chartArea, width }) {
      origin = originOf(arrangement, chartArea, width, margin);
      ctx.save();
      ctx.fillStyle = look.ground;
      if (arrangement.corner)
        ctx.fillRect(origin[0], origin[1] - margin / 3, arrangement.width, arrangement.height + margin / 1.5);
      arrangement.boxes.forEach((box, k) => {
        const stroke = strokeOf(entries[k], look);
        const [x, y] = [origin[0] + box.left + margin, origin[1] + box.top + box.height / 2];
        Object.assign(ctx, {
          globalAlpha: entries[k].hidden ? 0.3 : 1,
          strokeStyle: stroke.color,
          lineWidth: stroke.width,
          lineCap: stroke.cap,
        });
        ctx.setLineDash(stroke.dash);
        ctx.beginPath();
        ctx.moveTo(x, y);
        ctx.lineTo(x + SAMPLE * look.scale, y);
        ctx.stroke();
        // Under a dash, Skia would put the text into a PDF as a Type 3 font, which journals refuse.
        ctx.setLineDash([]);
        drawMarker(ctx, entries[k], x + (SAMPLE / 2) * look.scale, y, look);
        Object.assign(ctx, {
          fillStyle: look.ink,
          font: fontOf(look, -0.5),
          textAlign: 'left',
          textBaseline: 'middle',
        });
        ctx.fillText(entries[k].key, x + SAMPLE * look.scale + margin, y);
      });
      ctx.restore();
    },
    afterEvent({ canvas }, { event, replay }) {
      if (!onToggle || replay) return;
      const [x, y] = [(event.x ?? NaN) - origin[0], (event.y ?? NaN) - origin[1]];
      const entry =
        entries[
          arrangement.boxes.findIndex(
            ({ left, top, width, height }) => x >= left && x < left + width && y >= top && y < top + height,
          )
        ];
      canvas.style.cursor = entry ? 'pointer' : '';
      if (entry && event.type === 'click') onToggle(entry.key);
    },
  };
}

// What Chart.js does not draw as a journal would: markers, and a legend's samples of them.
import type { Chart, Plugin } from 'chart.js';
import type { Marker } from './figure';

/** Corners, radius of every second corner, and the turn of the first. */
const SHAPES: Record<Marker, [corners: number, outer: number, inner: number, turn: number]> = {
  circle: [24, 1, 1, 0],
  star: [10, 1.55, 0.62, 0],
  square: [4, 1.25, 1.25, Math.PI / 4],
  triangle: [3, 1.35, 1.35, 0],
  diamond: [4, 1.3, 1.3, 0],
};

export interface Mark {
  marker: Marker;
  color: string;
}

export interface Marks {
  radius: number;
  ground: string;
  /** Of the markers' texts, as CSS. */
  font: string;
  /** By dataset: its marker, and at how many places along a line. */
  datasets: ((Mark & { most: number; phase: number; texts?: string[] }) | undefined)[];
  legend: (Mark | undefined)[];
}

/** Circles are hollow, so that a line or a star behind one stays in sight. */
function draw(context: Chart['ctx'], { marker, color }: Mark, x: number, y: number, { radius, ground }: Marks): void {
  const [corners, outer, inner, turn] = SHAPES[marker];
  context.beginPath();
  for (let k = 0; k < corners; k++) {
    const [reach, angle] = [radius * (k % 2 ? inner : outer), turn + (2 * Math.PI * k) / corners];
    context[k ? 'lineTo' : 'moveTo'](x + reach * Math.sin(angle), y - reach * Math.cos(angle));
  }
  context.closePath();
  context.setLineDash([]);
  Object.assign(context, { fillStyle: marker === 'circle' ? ground : color, strokeStyle: color, lineWidth: radius * (marker === 'circle' ? 0.4 : 0.1) });
  context.fill();
  context.stroke();
}

export function marksPlugin(marks: Marks): Plugin<'line'> {
  return {
    id: 'marks',
    afterDatasetsDraw(chart) {
      const { ctx } = chart;
      ctx.save();
      marks.datasets.forEach((mark, index) => {
        if (!mark) return;
        const points = chart.getDatasetMeta(index).data;
        const every = Math.max(1, Math.ceil(points.length / mark.most));
        points.forEach((point, k) => {
          if (k % every !== Math.floor(mark.phase * every) || ('skip' in point && point.skip) || !chart.isPointInArea(point)) return;
          draw(ctx, mark, point.x, point.y, marks);
          if (!mark.texts?.[k]) return;
          Object.assign(ctx, { font: marks.font, fillStyle: mark.color, textAlign: 'left', textBaseline: 'middle' });
          ctx.fillText(mark.texts[k], point.x + 2.2 * marks.radius, point.y - marks.radius);
        });
      });
      ctx.restore();
    },
    afterDraw({ ctx, legend }) {
      // The boxes are missing from Chart.js's types, but are what its own hit test uses.
      const { legendHitBoxes = [] } = (legend ?? {}) as { legendHitBoxes?: { left: number; top: number; height: number }[] };
      ctx.save();
      legendHitBoxes.forEach(({ left, top, height }, k) => {
        const mark = legend?.options.display ? marks.legend[k] : undefined;
        if (mark) draw(ctx, mark, left + (legend?.options.labels.pointStyleWidth ?? 0) / 2, top + height / 2, marks);
      });
      ctx.restore();
    },
  };
}

// What Chart.js does not draw as a journal would: the frame, the title and the markers.
import type { Plugin } from 'chart.js';
import type { Layer } from './figure';
import { MARKER_RADIUS, drawMarker, fontOf, strokeOf, type Look } from './pen';

const MARKERS_ON_A_LINE = 12;

export function titleHeight(title: string, { fontSize, scale }: Look): number {
  return (title ? 1.9 * fontSize : 0.7 * fontSize) * scale;
}

/** `layers` has the layer of each dataset. */
export function marksPlugin(title: string, layers: Layer[], look: Look): Plugin<'line'> {
  return {
    id: 'marks',
    afterDatasetsDraw(chart) {
      const { ctx, chartArea: area } = chart;
      ctx.save();
      ctx.setLineDash([]);
      Object.assign(ctx, {
        strokeStyle: look.ink,
        fillStyle: look.ink,
        lineWidth: 0.6 * look.scale,
        font: fontOf(look, 1),
        textAlign: 'left',
        textBaseline: 'middle',
      });
      ctx.strokeRect(area.left, area.top, area.width, area.height);
      // A panel's letter stands at the left, and a title of its own in the middle.
      const room = chart.width - ctx.measureText(title).width;
      if (title)
        ctx.fillText(
          title,
          Math.max(
            0,
            Math.min(room, /^\(\w\)/.test(title) ? area.left : (area.left + area.right - chart.width + room) / 2),
          ),
          titleHeight(title, look) / 2,
        );

      ctx.font = fontOf(look, -1.5);
      layers.forEach((layer, index) => {
        if (!layer.marker || layer.type === 'band') return;
        const points = chart.getDatasetMeta(index).data;
        const every = layer.type === 'markers' ? 1 : Math.ceil(points.length / MARKERS_ON_A_LINE);
        // Each line's markers start elsewhere, so that lines which coincide show them all.
        const phase = Math.floor(((0.3 + 0.38 * index) % 1) * every);
        points.forEach((point, k) => {
          if (k % every !== phase || ('skip' in point && point.skip) || !chart.isPointInArea(point)) return;
          drawMarker(ctx, layer, point.x, point.y, look);
          ctx.fillStyle = strokeOf(layer, look).color;
          if (layer.texts?.[k])
            ctx.fillText(
              layer.texts[k],
              point.x + 2 * MARKER_RADIUS * look.scale,
              point.y - 1.5 * MARKER_RADIUS * look.scale,
            );
        });
      });
      ctx.restore();
    },
  };
}

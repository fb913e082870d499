// How a style is drawn: its stroke and its marker.
import type { Chart } from 'chart.js';
import { DASHES, INK, SPARE_DASHES, type Box, type Figure, type Marker, type Style } from './figure';
import { lightened, withOpacity } from './palette';

export const FONT = 'DejaVu Sans';

export interface Colors {
  ink: string;
  grid: string;
  ground: string;
  /** How far colours are mixed with white, to show on a dark ground. */
  lift?: number;
}

export const PAPER: Colors = { ink: '#1a1a1a', grid: '#e8e8e8', ground: '#ffffff' };

/** How a crowd of particles becomes one image. */
export interface Raster {
  /** More than this many are a crowd. */
  from: number;
  /** Pixels to a unit of the canvas. */
  density: number;
  imageOf(rgba: Uint8ClampedArray<ArrayBuffer>, width: number, height: number): CanvasImageSource;
}

export interface Look extends Colors {
  /** In points. */
  fontSize: number;
  /** Canvas units to a point. */
  scale: number;
  /** Stretches into which a long series is thinned. */
  buckets: number;
  /** How far, in points, a line may be moved to spare points. */
  tolerance?: number;
  raster?: Raster;
  font?: Figure['font'];
  typeset?: Figure['typeset'];
}

export type Context = Chart['ctx'];

export function strokeOf(
  { color, dash = 'solid', width = 1, opacity = 1 }: Style,
  { ink, scale, lift = 0 }: Look,
): { color: string; width: number; dash: number[]; cap: CanvasLineCap } {
  const lengths = { ...DASHES, ...SPARE_DASHES }[dash];
  const thickness = width * (dash === 'dotted' ? 1.25 : 1);
  return {
    color: withOpacity(color === INK ? ink : lightened(color, lift), opacity),
    width: thickness * scale,
    dash: lengths.map((length) => length * Math.max(1, thickness) * scale),
    cap: lengths.some((length) => length < 1) ? 'round' : 'butt',
  };
}

export const MARKER_RADIUS = 1.8;

/** The number of corners, the reach of the even and the odd ones, and the turn of the first. */
const SHAPES: Record<Exclude<Marker, 'arrow' | 'hatch'>, [corners: number, even: number, odd: number, turn: number]> = {
  circle: [24, 1, 1, 0],
  star: [10, 1.55, 0.62, 0],
  square: [4, 1.25, 1.25, Math.PI / 4],
  triangle: [3, 1.35, 1.35, 0],
  diamond: [4, 1.3, 1.3, 0],
  cross: [8, 1.9, 0.25, Math.PI / 4],
  patch: [4, 2, 2, Math.PI / 4],
};

/** Circles are hollow, so that a marker behind one stays in sight. */
export function drawMarker(context: Context, style: Style, x: number, y: number, look: Look): void {
  if (!style.marker) return;
  const radius = MARKER_RADIUS * look.scale;
  if (style.marker === 'arrow')
    return drawLines(context, { color: style.color }, arrowOf([x, y + 2 * radius], [0, 4 * radius], 2 * radius), look);
  if (style.marker === 'hatch')
    return drawHatching(
      context,
      [{ left: x - 2 * radius, top: y - 2 * radius, width: 4 * radius, height: 4 * radius }],
      look,
    );
  const [corners, even, odd, turn] = SHAPES[style.marker];
  const { color } = strokeOf(style, look);
  const hollow = style.marker === 'circle';
  context.beginPath();
  for (let k = 0; k < corners; k++) {
    const [reach, angle] = [radius * (k % 2 ? odd : even), turn + (2 * Math.PI * k) / corners];
    context[k ? 'lineTo' : 'moveTo'](x + reach * Math.sin(angle), y - reach * Math.cos(angle));
  }
  context.closePath();
  context.setLineDash([]);
  Object.assign(context, {
    fillStyle: hollow ? look.ground : color,
    strokeStyle: color,
    lineWidth: radius * (hollow ? 0.4 : 0.1),
  });
  context.fill();
  context.stroke();
}

/** Strokes each list of points as a line. */
export function drawLines(context: Context, style: Style, lines: number[][][], look: Look): void {
  const { color, width, dash, cap } = strokeOf(style, look);
  Object.assign(context, { strokeStyle: color, lineWidth: width, lineCap: cap });
  context.setLineDash(dash);
  context.beginPath();
  for (const points of lines) points.forEach(([x, y], k) => context[k ? 'lineTo' : 'moveTo'](x, y));
  context.stroke();
  // Under a dash, Skia would put later text into a PDF as a Type 3 font, which journals refuse.
  context.setLineDash([]);
}

/** In points, along a side. */
const HATCH_STEP = 4;

/** Rising lines across each box, edged so that they show on any colour. */
export function drawHatching(context: Context, boxes: Box[], look: Look): void {
  const lines = boxes.flatMap(({ left, top, width, height }) => {
    const steps = Math.max(2, Math.round((width + height) / HATCH_STEP / look.scale));
    return Array.from({ length: steps - 1 }, (_, k) => {
      const reach = ((k + 1) * (width + height)) / steps;
      return [
        [left + Math.max(0, reach - height), top + Math.min(reach, height)],
        [left + Math.min(reach, width), top + Math.max(0, reach - width)],
      ];
    });
  });
  drawLines(context, { color: look.ground, width: 0.8 }, lines, { ...look, lift: 0 });
  drawLines(context, { color: INK, width: 0.3 }, lines, look);
}

/** Its shaft and its head, from a point of the canvas. */
export function arrowOf([x, y]: number[], [across, up]: number[], longestBarb: number): number[][][] {
  const [tip, angle] = [[x + across, y - up], Math.atan2(-up, across)];
  const barb = Math.min(longestBarb, Math.hypot(across, up) / 2.5);
  const [one, other] = [-0.45, 0.45].map((spread) => [
    tip[0] - barb * Math.cos(angle + spread),
    tip[1] - barb * Math.sin(angle + spread),
  ]);
  return [
    [[x, y], tip],
    [one, tip, other],
  ];
}

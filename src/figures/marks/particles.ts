// Paints a layer of particles, on the screen and in files. A crowd is written straight into pixels.
import type { Chart, ChartArea, Scale } from 'chart.js';
import type { Particles } from './figure';
import { arrowOf, drawLines, strokeOf, type Context, type Look, type Raster } from './pen';
import { Writer } from './writer';

/** In points. */
const BARB = 2.2;

/** Discs on the canvas. */
interface Dots {
  xs: Float64Array;
  ys: Float64Array;
  radiusOf(i: number): number;
  shades: string[];
  shadeOf: Uint8Array;
}

function pixelsAlong(scale: Scale, values: number[]): Float64Array {
  const start = scale.getPixelForValue(scale.min);
  const slope = (scale.getPixelForValue(scale.max) - start) / (scale.max - scale.min);
  const isLog = scale.type === 'logarithmic';
  const pixels = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    if (isLog) pixels[i] = values[i] > 0 ? scale.getPixelForValue(values[i]) : NaN;
    else pixels[i] = start + slope * (values[i] - scale.min);
  }
  return pixels;
}

function drawCrowd(context: Context, area: ChartArea, dots: Dots, { density, imageOf }: Raster): void {
  const { xs, ys, shadeOf } = dots;
  const width = Math.max(1, Math.ceil(area.width * density));
  const height = Math.max(1, Math.ceil(area.height * density));
  const rgba = new Uint8ClampedArray(4 * width * height);
  const pixels = new Uint32Array(rgba.buffer);
  const channels = dots.shades.flatMap((shade) => [1, 3, 5, 7].map((at) => parseInt(shade.slice(at, at + 2), 16)));
  const shades = new Uint32Array(Uint8Array.from(channels).buffer);
  for (let i = 0; i < xs.length; i++) {
    const x = (xs[i] - area.left) * density;
    const y = (ys[i] - area.top) * density;
    // No dot may fall between the pixels.
    const radius = Math.max(0.71, dots.radiusOf(i) * density);
    const lastRow = Math.min(height - 1, y + radius - 0.5);
    for (let row = Math.max(0, Math.ceil(y - radius - 0.5)); row <= lastRow; row++) {
      const half = Math.sqrt(radius * radius - (row + 0.5 - y) ** 2);
      const last = Math.min(width - 1, x + half - 0.5);
      for (let column = Math.max(0, Math.ceil(x - half - 0.5)); column <= last; column++)
        pixels[row * width + column] = shades[shadeOf[i]];
    }
  }
  context.drawImage(imageOf(rgba, width, height), area.left, area.top, width / density, height / density);
}

function drawDots(context: Context, { xs, ys, radiusOf, shades, shadeOf }: Dots): void {
  const placed = [...xs.keys()].filter((i) => Number.isFinite(xs[i] + ys[i]) && radiusOf(i) > 0);
  for (const [shade, members] of Map.groupBy(placed, (i) => shadeOf[i])) {
    context.fillStyle = shades[shade];
    context.beginPath();
    for (const i of members) {
      context.moveTo(xs[i] + radiusOf(i), ys[i]);
      context.arc(xs[i], ys[i], radiusOf(i), 0, 2 * Math.PI);
    }
    context.fill();
  }
}

export function drawParticles({ ctx, scales, chartArea }: Chart, layer: Particles, look: Look): void {
  const { shadeOf, radius, radii } = layer;
  const pixelOf = ([x, y]: number[]): number[] => [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
  for (const { lines, ...style } of layer.strokes)
    drawLines(
      ctx,
      style,
      lines.map((line) => line.map(pixelOf)),
      look,
    );

  const xs = pixelsAlong(scales.x, layer.x);
  const ys = pixelsAlong(scales.y, layer.y);
  const unit = chartArea.width / (scales.x.max - scales.x.min);
  const shades = layer.shades.map((color) => strokeOf({ color }, look).color);
  const dots = { xs, ys, shades, shadeOf, radiusOf: (i: number) => (radii ? unit * radii[i] : radius * look.scale) };
  if (look.raster && xs.length > look.raster.from) drawCrowd(ctx, chartArea, dots, look.raster);
  else drawDots(ctx, dots);

  // Arrows in the dots' own colours would be lost among discs, or in a crowd.
  const isInked = radii !== undefined || layer.arrows.length < xs.length / 4;
  const arrows = layer.arrows.filter(({ of }) => Number.isFinite(xs[of] + ys[of]));
  for (const [shade, own] of Map.groupBy(arrows, ({ of }) => (isInked ? -1 : shadeOf[of]))) {
    const lines = own.flatMap(({ of, across, up }) =>
      arrowOf([xs[of], ys[of]], [across * look.scale, up * look.scale], BARB * look.scale),
    );
    const style = { color: layer.shades[shade] ?? layer.color, opacity: isInked ? 0.7 : 1 };
    drawLines(ctx, { ...style, width: Math.max(0.25, Math.min(0.5, 0.45 * radius)) }, lines, look);
  }
  const writer = new Writer(look, ctx);
  for (const { x, y, text } of layer.words) {
    const [across, down] = pixelOf([x, y]);
    writer.write(text, 0, across, down, 0.5);
  }
}

// Draws a figure on a Skia canvas, with no display. One unit is one point.
import { ImageData, createCanvas } from '@napi-rs/canvas';
import { BasicPlatform, Chart } from 'chart.js';
import { chartOf } from '../../../figures/marks/chart';
import type { Figure } from '../../../figures/marks/figure';
import { lookOf, placesOf, pointsOf } from '../../../figures/marks/page';
import { PAPER, type Raster } from '../../../figures/marks/pen';
import { registerFonts } from './fonts';

/** A stretch is half as wide as a line, so what is left out of it would be hidden anyway. */
const BUCKETS_PER_POINT = 2;

/** A line may move by this many points, which is a third of a dot at 600 dpi. */
const TOLERANCE = 0.04;

/** Chart.js thinks that it owns the canvas. These would wipe the other panels, or undo the placing. */
const IGNORED = new Set<PropertyKey>(['clearRect', 'resetTransform', 'setTransform']);

function panelCanvas(context: CanvasRenderingContext2D, width: number, height: number): HTMLCanvasElement {
  const canvas = { width, height, getContext: () => guarded };
  const guarded: CanvasRenderingContext2D = new Proxy(context, {
    get(target, key) {
      const value: unknown = key === 'canvas' ? canvas : IGNORED.has(key) ? () => {} : Reflect.get(target, key);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
    set: (target, key, value) => Reflect.set(target, key, value),
  });
  return canvas as unknown as HTMLCanvasElement;
}

/** More dots than this would make a PDF or an SVG slow to open. */
const MOST_VECTOR_DOTS = 20_000;

const imageOf: Raster['imageOf'] = (rgba, width, height) => {
  const canvas = createCanvas(width, height);
  canvas.getContext('2d').putImageData(new ImageData(rgba, width, height), 0, 0);
  return canvas as unknown as CanvasImageSource;
};

/** Skia's contexts have the web's methods under other types. A crowd of particles is an image of this resolution. */
export function drawFigure(target: object, figure: Figure, dpi = 600): void {
  const raster = { from: MOST_VECTOR_DOTS, density: dpi / 72, imageOf };
  const context = target as CanvasRenderingContext2D;
  const { width, height } = pointsOf(figure);
  registerFonts(figure);
  context.fillStyle = PAPER.ground;
  context.fillRect(0, 0, width + 1, height + 1);
  for (const { panel, box } of placesOf(figure, context)) {
    context.save();
    context.translate(box.left, box.top);
    const look = { ...lookOf(figure), buckets: BUCKETS_PER_POINT * box.width, tolerance: TOLERANCE, raster };
    const configuration = chartOf(panel, look, { printed: box });
    // Chart.js snaps lines to its pixels, which here would be whole points.
    const options = { ...configuration.options, devicePixelRatio: 16 };
    new Chart(panelCanvas(context, Math.floor(box.width), Math.floor(box.height)), {
      ...configuration,
      options,
      platform: BasicPlatform,
    }).destroy();
    context.restore();
  }
}

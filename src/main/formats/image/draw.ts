// Draws a figure on a Skia canvas, with no display. One unit is one point.
import { createRequire } from 'node:module';
import { GlobalFonts } from '@napi-rs/canvas';
import { BasicPlatform, Chart } from 'chart.js';
import { chartOf } from '../../../figures/marks/chart';
import { pageOf, type Figure } from '../../../figures/marks/figure';
import { FONT, PAPER } from '../../../figures/marks/pen';

export const FONT_FILE = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
GlobalFonts.registerFromPath(FONT_FILE, FONT);

/** A stretch is half as wide as a line, so what is left out of it would be hidden anyway. */
const BUCKETS_PER_POINT = 2;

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

/** Skia's contexts have the web's methods under other types. */
export function drawFigure(target: object, figure: Figure): void {
  const context = target as CanvasRenderingContext2D;
  const { width, height, titleHeight, boxes } = pageOf(figure);
  context.fillStyle = PAPER.ground;
  context.fillRect(0, 0, width + 1, height + 1);
  if (figure.title) {
    context.save();
    Object.assign(context, {
      fillStyle: PAPER.ink,
      font: `${figure.fontSize + 2}px "${FONT}"`,
      textAlign: 'center',
      textBaseline: 'middle',
    });
    context.fillText(figure.title, width / 2, 0.6 * titleHeight);
    context.restore();
  }
  figure.panels.forEach((panel, k) => {
    const box = boxes[k];
    context.save();
    context.translate(box.left, box.top);
    const configuration = chartOf(panel, {
      ...PAPER,
      fontSize: figure.fontSize,
      scale: 1,
      buckets: BUCKETS_PER_POINT * box.width,
    });
    // Chart.js snaps lines to its pixels, which here would be whole points.
    const options = { ...configuration.options, devicePixelRatio: 16 };
    new Chart(panelCanvas(context, Math.floor(box.width), Math.floor(box.height)), {
      ...configuration,
      options,
      platform: BasicPlatform,
    }).destroy();
    context.restore();
  });
}

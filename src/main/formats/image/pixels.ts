import { createCanvas } from '@napi-rs/canvas';
import type { Figure } from '../../../figures/marks/figure';
import { PAPER } from '../../../figures/marks/pen';
import { drawFigure } from './draw';

/** Draws figures of one size as RGBA, row by row. They share a canvas, which Skia would be slow to let go of. */
export function painter(width: number, height: number, dpi: number): (figure: Figure) => Uint8Array {
  const canvas = createCanvas(width, height);
  const context = canvas.getContext('2d');
  return (figure) => {
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.fillStyle = PAPER.ground;
    context.fillRect(0, 0, width, height);
    context.scale(dpi / 72, dpi / 72);
    // A crowd is painted twice as fine, which smooths its dots.
    drawFigure(context, figure, Math.min(2 * dpi, Math.max(dpi, 600)));
    return new Uint8Array(canvas.data());
  };
}

// Particles as dots. Thousands are written straight into pixels, many times quicker than the canvas draws them.
import type { Room } from './scene-axes';

export interface Dots {
  xs: Float64Array;
  ys: Float64Array;
  /** Which of the shades each has. Later shades lie on top. */
  groups: number[][];
  shades: string[];
  radius: number;
}

const sheet = document
  .createElement('canvas')
  .getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
const pixels = new Map<string, number>();

function pixelOfShade(shade: string): number {
  if (!pixels.has(shade)) {
    sheet.clearRect(0, 0, 1, 1);
    sheet.fillStyle = shade;
    sheet.fillRect(0, 0, 1, 1);
    pixels.set(shade, new Uint32Array(sheet.getImageData(0, 0, 1, 1).data.buffer)[0]);
  }
  return pixels.get(shade) as number;
}

function drawCrowd(context: CanvasRenderingContext2D, room: Room, { xs, ys, groups, shades, radius }: Dots): void {
  const ratio = context.getTransform().a;
  const [width, height] = [room.right - room.left, room.bottom - room.top].map((size) =>
    Math.max(1, Math.ceil(size * ratio)),
  );
  const side = Math.round(2 * radius * ratio);
  const image = new ImageData(width, height);
  const all = new Uint32Array(image.data.buffer);
  groups.forEach((group, k) => {
    const pixel = pixelOfShade(shades[k]);
    for (const i of group) {
      const x = Math.round((xs[i] - room.left) * ratio - side / 2);
      const y = Math.round((ys[i] - room.top) * ratio - side / 2);
      for (let row = Math.max(0, y); row < Math.min(height, y + side); row++)
        for (let column = Math.max(0, x); column < Math.min(width, x + side); column++)
          all[row * width + column] = pixel;
    }
  });
  Object.assign(sheet.canvas, { width, height });
  sheet.putImageData(image, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(sheet.canvas, room.left, room.top, width / ratio, height / ratio);
}

export function drawDots(context: CanvasRenderingContext2D, room: Room, dots: Dots): void {
  const { xs, ys, groups, shades, radius } = dots;
  if (radius < 1.5) return drawCrowd(context, room, dots);
  groups.forEach((group, k) => {
    context.fillStyle = shades[k];
    for (const i of group) {
      context.beginPath();
      context.arc(xs[i], ys[i], radius, 0, 2 * Math.PI);
      context.fill();
    }
  });
}

// A colour bar: upright beside a panel, or lying in the key of small multiples.
import { shareOn } from './axes';
import { INK, type Axis, type Box, type ColorBar } from './figure';
import { rampColor } from './palette';
import { drawLines, strokeOf, type Context, type Look } from './pen';
import { spacedOut, ticksOf } from './ticks';
import { Writer } from './writer';

/** In points. */
const THICKNESS = 6;
const GAP = 2;

const STEPS = 64;

export interface ColorScale {
  bar: ColorBar;
  colorOf(value: number): string;
}

export function colorScale(axis: Axis, colorAt = rampColor): ColorScale {
  return {
    colorOf: (value) => colorAt(shareOn(axis, value)),
    bar: {
      label: axis.label,
      colors: Array.from({ length: STEPS }, (_, k) => colorAt((k + 0.5) / STEPS)),
      ticks: ticksOf(axis).map(({ value, label }) => ({ at: shareOn(axis, value), label })),
    },
  };
}

/** The room that an upright one takes across. `length` is what its label may have. */
export function barWidth({ label, ticks }: ColorBar, length: number, writer: Writer, { scale }: Look): number {
  const labels = Math.max(0, ...ticks.map((tick) => writer.widthOf(tick.label, 0)));
  return (THICKNESS + 6 * GAP) * scale + labels + writer.lines(label, 1, length).length * writer.lineHeight(1);
}

/** The room that a lying one takes down. */
export function barHeight({ label }: ColorBar, length: number, writer: Writer, { scale }: Look): number {
  return (
    (THICKNESS + 2 * GAP) * scale + writer.lineHeight(0) + writer.lines(label, 1, length).length * writer.lineHeight(1)
  );
}

/** `box` is its room, and `length` what was allowed for its label. */
export function drawBar(
  context: Context,
  bar: ColorBar,
  box: Box,
  length: number,
  isUpright: boolean,
  look: Look,
): void {
  const writer = new Writer(look, context);
  const [thickness, gap] = [THICKNESS * look.scale, GAP * look.scale];
  const title = writer.lines(bar.label, 1, length);
  const titled = title.length * writer.lineHeight(1);
  const pointAt = (share: number, out: number): number[] =>
    isUpright
      ? [box.left + 3 * gap + out, box.top + (1 - share) * box.height]
      : [box.left + share * box.width, box.top + titled + out];
  const stretch = (from: number, to: number): [number, number, number, number] => {
    const [[x0, y0], [x1, y1]] = [pointAt(from, 0), pointAt(to, thickness)];
    return [Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0), Math.abs(y1 - y0)];
  };
  // Each step runs under the next, so that no seam shows.
  bar.colors.forEach((color, k) => {
    context.fillStyle = strokeOf({ color }, look).color;
    context.fillRect(...stretch(k / bar.colors.length, Math.min(1, (k + 1.5) / bar.colors.length)));
  });
  const ticks = spacedOut(
    bar.ticks,
    ({ at }) => at,
    (label) => (isUpright ? writer.lineHeight(0) / box.height : (writer.widthOf(label, 0) + 2 * gap) / box.width),
  );
  const marks = ticks.map(({ at, label }) => [
    pointAt(at, thickness),
    pointAt(at, thickness + (label ? gap : gap / 2)),
  ]);
  drawLines(context, { color: INK, width: 0.5 }, marks, look);
  context.strokeRect(...stretch(0, 1));
  for (const { at, label } of ticks) {
    const [x, y] = pointAt(at, thickness + 2 * gap);
    writer.write(label, 0, x, isUpright ? y : y + 0.3 * writer.lineHeight(0), isUpright ? 0 : 0.5);
  }
  const half = writer.lineHeight(1) / 2;
  if (isUpright) writer.writeUp(title, 1, box.left + box.width - titled + half, box.top + box.height / 2);
  else writer.write(title, 1, box.left + box.width / 2, box.top + half, 0.5);
}

// Puts each marker's text where it covers least, and inside the axes.
import type { Box } from './figure';
import { MARKER_RADIUS, drawLines, strokeOf, type Context, type Look } from './pen';
import { Writer } from './writer';

export interface PointLabel {
  x: number;
  y: number;
  text: string;
  color: string;
}

const STEP = -1.5;

/** Across and down, in order of preference. */
const SIDES = [
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];

/** In points. From the second on, a hairline leads to the marker. */
const DISTANCES = [2.5, 9, 16, 24, 33, 44];

function overlap(a: Box, b: Box): number {
  return (
    Math.max(0, Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left)) *
    Math.max(0, Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top))
  );
}

/** `taken` is what else must stay in sight. */
export function drawPointLabels(context: Context, labels: PointLabel[], area: Box, taken: Box[], look: Look): void {
  const writer = new Writer(look, context);
  const reach = 1.3 * MARKER_RADIUS * look.scale;
  const obstacles = [
    ...taken,
    ...labels.map(({ x, y }) => ({ left: x - reach, top: y - reach, width: 2 * reach, height: 2 * reach })),
  ];
  for (const { x, y, text, color } of labels.filter((label) => label.text)) {
    const [width, height] = [writer.widthOf(text, STEP), 0.9 * writer.lineHeight(STEP)];
    const best = DISTANCES.flatMap((distance) =>
      SIDES.map(([across, down]) => {
        const near = [x + across * distance * look.scale, y + down * distance * look.scale];
        const box = {
          left: near[0] + ((across - 1) * width) / 2,
          top: near[1] + ((down - 1) * height) / 2,
          width,
          height,
        };
        const covered = obstacles.reduce((sum, other) => sum + overlap(box, other), 0);
        return {
          box,
          near,
          distance,
          cost: Math.round((covered + 100 * (width * height - overlap(box, area))) / look.scale ** 2 + distance / 8),
        };
      }),
    ).reduce((least, other) => (other.cost < least.cost ? other : least));
    obstacles.push(best.box);
    if (best.distance > DISTANCES[0]) drawLines(context, { color, width: 0.25 }, [[[x, y], best.near]], look);
    writer.write(text, STEP, best.box.left, best.box.top + height / 2, 0, strokeOf({ color }, look).color);
  }
}

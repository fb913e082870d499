// A legend that covers no data: in a free corner, or else above the axes.
import type { Box, LegendEntry, Panel } from './figure';
import { CELLS, occupied } from './occupied';
import { drawLines, drawMarker, type Context, type Look } from './pen';
import { Writer, type TextLine } from './writer';

/** In points. */
const SAMPLE = 14;
const GAP = 3.5;
const STEP = -0.5;

/** As fractions of the free room, across and down, in order of preference. */
const CORNERS = [
  [1, 0],
  [0, 0],
  [1, 1],
  [0, 1],
  [1, 0.5],
  [0, 0.5],
];

export interface Arrangement {
  /** Each entry's place within the legend. */
  places: (Box & { entry: LegendEntry; lines: TextLine[] })[];
  width: number;
  height: number;
  /** Undefined above the axes. */
  corner?: number[];
}

/** In one column, in two, and so on, within a width. */
function arrangementsOf(entries: LegendEntry[], most: number, writer: Writer, { scale }: Look): Arrangement[] {
  const beside = (SAMPLE + 3 * GAP) * scale;
  const sized = entries.map((entry) => {
    const lines = writer.lines(entry.text ?? entry.key, STEP, most - beside);
    const width = beside + Math.max(0, ...lines.map((line) => line.width));
    return { entry, lines, width, height: Math.max(1, lines.length) * writer.lineHeight(0) };
  });
  return sized.map((_, k) => {
    const rows = Math.ceil(sized.length / (k + 1));
    const whole = { width: 0, height: 0 };
    let [left, top] = [0, 0];
    const places = sized.map((each, index) => {
      if (index % rows === 0) [left, top] = [whole.width, 0];
      const place = { ...each, left, top };
      whole.width = Math.max(whole.width, left + each.width);
      whole.height = Math.max(whole.height, (top += each.height));
      return place;
    });
    return { ...whole, places };
  });
}

export function arrangeAbove(entries: LegendEntry[], width: number, writer: Writer, look: Look): Arrangement {
  const [first = { places: [], width: 0, height: 0 }, ...others] = arrangementsOf(entries, width, writer, look);
  return others.reduce((best, other) => (other.width <= width && other.height < best.height ? other : best), first);
}

/** A corner, as fractions of the free room across and down, and how many columns the entries take there. */
export interface Corner {
  at: number[];
  columns: number;
}

/** `plot` is the size of the room between the axes. The corners that are free, the best first. */
export function freeCorners(
  panel: Panel,
  entries: LegendEntry[],
  plot: number[],
  writer: Writer,
  look: Look,
): Corner[] {
  const cells = entries.length ? occupied(panel) : new Uint8Array();
  return arrangementsOf(entries, Infinity, writer, look)
    .slice(0, 3)
    .flatMap((inside, k) => {
      const [across, down] = [inside.width, inside.height].map((size, axis) =>
        Math.ceil((CELLS * (size + 3 * GAP * look.scale)) / Math.max(1, plot[axis])),
      );
      const isFree = ([right, bottom]: number[]): boolean => {
        const [left, top] = [Math.floor(right * (CELLS - across)), Math.floor(bottom * (CELLS - down))];
        return Array.from({ length: down }, (_, row) => (top + row) * CELLS + left).every(
          (start) => !cells.subarray(start, start + across).includes(1),
        );
      };
      return across <= CELLS && down <= CELLS ? CORNERS.filter(isFree).map((at) => ({ at, columns: k + 1 })) : [];
    });
}

export function arrangeInside(
  entries: LegendEntry[],
  { at, columns }: Corner,
  writer: Writer,
  look: Look,
): Arrangement {
  return { ...arrangementsOf(entries, Infinity, writer, look)[columns - 1], corner: at };
}

/** Where it stands: in its corner of `area`, or centred over it from `top`. */
export function legendBox(
  { width, height, corner }: Arrangement,
  area: Box,
  top: number,
  pageWidth: number,
  { scale }: Look,
): Box {
  const margin = GAP * scale;
  if (!corner)
    return { width, height, top, left: Math.max(0, Math.min(pageWidth - width, area.left + (area.width - width) / 2)) };
  return {
    width,
    height,
    left: area.left + margin + corner[0] * (area.width - width - 2 * margin),
    top: area.top + margin + corner[1] * (area.height - height - 2 * margin),
  };
}

export function drawLegend(context: Context, { places, corner }: Arrangement, box: Box, look: Look): void {
  const writer = new Writer(look, context);
  const [margin, sample] = [GAP * look.scale, SAMPLE * look.scale];
  context.fillStyle = look.ground;
  if (corner) context.fillRect(box.left, box.top - margin / 3, box.width, box.height + margin / 1.5);
  for (const { entry, lines, left, top } of places) {
    const [x, y] = [box.left + left + margin, box.top + top + writer.lineHeight(0) / 2];
    context.globalAlpha = entry.hidden ? 0.3 : 1;
    if (entry.width !== 0)
      drawLines(
        context,
        entry,
        [
          [
            [x, y],
            [x + sample, y],
          ],
        ],
        look,
      );
    drawMarker(context, entry, x + sample / 2, y, look);
    writer.write(lines, STEP, x + sample + margin, y);
  }
  context.globalAlpha = 1;
}

export function entryAt({ places }: Arrangement, box: Box, x: number, y: number): LegendEntry | undefined {
  const [across, down] = [x - box.left, y - box.top];
  return places.find(
    ({ left, top, width, height }) => across >= left && across < left + width && down >= top && down < top + height,
  )?.entry;
}

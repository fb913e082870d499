// The room of a scene: its axes, box or circle, and where a particle falls in it.
import { FONT, type Colors } from '../../figures/marks/pen';
import { ticksOf } from '../../figures/marks/ticks';
import type { Bounds } from './scene-views';

export interface Turn {
  yaw: number;
  pitch: number;
}

export const FIRST_TURN: Turn = { yaw: 0.6, pitch: 0.45 };

export interface Room {
  left: number;
  top: number;
  right: number;
  bottom: number;
  /** Pixels across and down for a unit along each axis. */
  steps: [number, number][];
  /** The pixel of `centre`. */
  middle: [number, number];
  centre: number[];
}

export class Brush {
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly colors: Colors,
  ) {}

  lines(color: string, width: number, lines: number[][][]): void {
    const { context } = this;
    context.beginPath();
    for (const points of lines) points.forEach(([x, y], k) => context[k ? 'lineTo' : 'moveTo'](x, y));
    Object.assign(context, { strokeStyle: color, lineWidth: width });
    context.stroke();
  }

  write(text: string, x: number, y: number, textAlign: CanvasTextAlign, size = 11): void {
    Object.assign(this.context, {
      font: `${size}px "${FONT}"`,
      fillStyle: this.colors.ink,
      textAlign,
      textBaseline: 'middle',
    });
    this.context.fillText(text, x, y);
  }

  widthOf(text: string): number {
    this.context.font = `11px "${FONT}"`;
    return this.context.measureText(text).width;
  }
}

export function pixelOf({ steps, middle, centre }: Room, place: number[]): number[] {
  return middle.map((start, side) =>
    place.reduce((sum, value, axis) => sum + (value - centre[axis]) * steps[axis][side], start),
  );
}

const rectangle = (left: number, top: number, right: number, bottom: number): number[][] => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
  [left, top],
];

interface Area {
  width: number;
  top: number;
  height: number;
}

function spansOf({ least, most }: Bounds): { centre: number[]; spans: number[] } {
  const centre = least.map((value, axis) => (value <= most[axis] ? (value + most[axis]) / 2 : 0));
  return {
    centre,
    spans: least.map((value, axis) =>
      most[axis] > value ? Math.max(most[axis] - value, 1e-9 * Math.abs(centre[axis])) : Math.abs(centre[axis]) || 1,
    ),
  };
}

export function drawSolid(
  brush: Brush,
  { width, top, height }: Area,
  bounds: Bounds,
  labels: string[],
  { yaw, pitch }: Turn,
): Room {
  const { centre, spans } = spansOf(bounds);
  const zoom = Math.min(width - 14, 1.15 * (height - top - 6)) / Math.hypot(...spans);
  const [cos, sin, lean] = [Math.cos(yaw), Math.sin(yaw), Math.sin(pitch)];
  const steps = [
    [cos, -sin * lean],
    [-sin, -cos * lean],
    [0, -Math.cos(pitch)],
  ].map(([x, y]): [number, number] => [zoom * x, zoom * y]);
  const room: Room = {
    left: 6,
    top,
    right: width - 8,
    bottom: height - 6,
    steps,
    centre,
    middle: [width / 2, (top + height - 6) / 2],
  };
  const corner = (bits: number): number[] =>
    pixelOf(
      room,
      centre.map((value, axis) => value + (((bits >> axis) & 1) - 0.5) * spans[axis]),
    );
  const edges = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].filter((bit) => !(bits & bit)).map((bit) => [corner(bits), corner(bits | bit)]),
  );
  brush.lines(brush.colors.grid, 1.5, edges);
  labels.forEach((name, axis) => brush.write(name, corner(1 << axis)[0] - 4, corner(1 << axis)[1], 'right'));
  return room;
}

/** The unit circle. */
export function drawCircle(brush: Brush, { width, top, height }: Area, label: string): Room {
  const radius = Math.min(width, height - top) / 2 - 16;
  const room: Room = {
    left: 0,
    top,
    right: width,
    bottom: height,
    centre: [0, 0],
    middle: [width / 2, (top + height) / 2],
    steps: [
      [radius, 0],
      [0, -radius],
    ],
  };
  const around = Array.from({ length: 121 }, (_, k) =>
    pixelOf(room, [Math.cos((k * Math.PI) / 60), Math.sin((k * Math.PI) / 60)]),
  );
  brush.lines(brush.colors.grid, 1.5, [around, [room.middle, around[0]]]);
  brush.write(`${label} = 0`, around[0][0] - 10, around[0][1] - 10, 'right');
  return room;
}

/** With `isSpace`, both axes have one scale. An axis with a period ends at the box. */
export function drawPlane(
  brush: Brush,
  { width, top, height }: Area,
  bounds: Bounds,
  labels: string[],
  periods: number[],
  isSpace: boolean,
): Room {
  const { centre, spans } = spansOf(bounds);
  const [right, bottom] = [width - 8, height - 22];
  const fit = (left: number): { room: Room; ticks: ReturnType<typeof ticksOf>[] } => {
    const lengths = [right - left, bottom - top];
    const fitting = lengths.map((length, axis) => length / spans[axis] / (periods[axis] ? 1.04 : 1.2));
    const zoom = isSpace ? fitting.map(() => Math.min(...fitting)) : fitting;
    const ticks = lengths.map((length, axis) => {
      const half = length / zoom[axis] / 2;
      return ticksOf(
        { log: false, min: centre[axis] - half, max: centre[axis] + half },
        Math.max(2, Math.min(8, length / (axis ? 50 : 90))),
      );
    });
    return {
      ticks,
      room: {
        left,
        top,
        right,
        bottom,
        centre,
        middle: [(left + right) / 2, (top + bottom) / 2],
        steps: [
          [zoom[0], 0],
          [0, -zoom[1]],
        ],
      },
    };
  };
  const marginFor = ({ ticks }: ReturnType<typeof fit>): number =>
    10 + Math.max(30, ...ticks[1].map(({ label }) => brush.widthOf(label)));
  // The margin changes the scale, and that may change the numbers.
  const first = marginFor(fit(40));
  const { room, ticks } = fit(Math.max(first, marginFor(fit(first))));
  const { left } = room;
  ticks.forEach((own, axis) => {
    for (const { value, label } of own) {
      const at = pixelOf(room, centre.with(axis, value))[axis];
      brush.lines(brush.colors.grid, 1, [
        axis
          ? [
              [left, at],
              [right, at],
            ]
          : [
              [at, top],
              [at, bottom],
            ],
      ]);
      if (axis || at + brush.widthOf(label) / 2 < width)
        brush.write(label, axis ? left - 5 : at, axis ? at : bottom + 12, axis ? 'right' : 'center');
    }
  });
  const [[boxLeft, boxBottom], [boxRight, boxTop]] = [[0, 0], periods].map((corner) => pixelOf(room, corner));
  const box = rectangle(
    periods[0] ? boxLeft : left,
    periods[1] ? boxTop : top,
    periods[0] ? boxRight : right,
    periods[1] ? boxBottom : bottom,
  );
  brush.lines(brush.colors.ink, 1, [rectangle(left, top, right, bottom), box]);
  brush.write(labels[0], right - 6, bottom - 10, 'right', 12);
  brush.write(labels[1], left + 6, top + 10, 'left', 12);
  return room;
}

// Where a particle's numbers fall in the picture, and what stands there besides: a box or a circle.
import type { AxisWish } from '../cases/source';
import { INK, type Particles } from '../marks/figure';
import { arrowOf } from '../marks/pen';
import type { View } from './view';

export const USUAL_TURN = [35, 25];

export interface Projection extends Pick<Particles, 'strokes' | 'words'> {
  x: AxisWish;
  y: AxisWish;
  xRange: number[];
  yRange: number[];
  isSquare: boolean;
  /** From the values on each axis, at a time. */
  place(values: ArrayLike<number>[], t: number): { x: number[]; y: number[] };
  /** How far a unit along each axis goes, across and up. */
  directions: number[][];
}

const FAINT = { color: INK, opacity: 0.3, width: 0.6 };
const HIDDEN = { label: '', log: false, isHidden: true };

function listOf(length: number, at: (i: number) => number): number[] {
  const list = new Array<number>(length).fill(NaN);
  for (let i = 0; i < length; i++) list[i] = at(i);
  return list;
}

function plane({ axes, isToScale }: View, [xRange, yRange]: number[][]): Projection {
  const [x, y] = axes.map(({ label }) => ({ label, log: false }));
  return {
    ...{ x, y, xRange, yRange, isSquare: isToScale, strokes: [], words: [] },
    place: ([across, up]) => ({ x: listOf(across.length, (i) => across[i]), y: listOf(up.length, (i) => up[i]) }),
    directions: [
      [1, 0],
      [0, 1],
    ],
  };
}

function lines({ axes: [{ label }] }: View, [yRange]: number[][], endTime: number): Projection {
  return {
    ...{ xRange: [0, endTime], yRange, isSquare: false, strokes: [], words: [], directions: [] },
    x: { label: 'Time t', log: false },
    y: { label, log: false },
    place: ([values], t) => ({ x: listOf(values.length, () => t), y: listOf(values.length, (i) => values[i]) }),
  };
}

function circle({ axes: [{ label, cycle = [0, 2 * Math.PI] }] }: View): Projection {
  const radians = (2 * Math.PI) / (cycle[1] - cycle[0]);
  const around = Array.from({ length: 121 }, (_, k) => [Math.cos((k * Math.PI) / 60), Math.sin((k * Math.PI) / 60)]);
  return {
    ...{ x: HIDDEN, y: HIDDEN, xRange: [-1.1, 1.1], yRange: [-1.1, 1.1], isSquare: true, directions: [] },
    strokes: [{ ...FAINT, lines: [around, [[0, 0], around[0]]] }],
    words: [{ x: 0.75, y: 0.08, text: `${label} = 0` }],
    place: ([phases]) => ({
      x: listOf(phases.length, (i) => Math.cos(radians * phases[i])),
      y: listOf(phases.length, (i) => Math.sin(radians * phases[i])),
    }),
  };
}

/** From the circle's centre to the mean of the phases. */
export function meanPhase({ x, y }: Pick<Particles, 'x' | 'y'>): Particles['strokes'] {
  const [across, up] = [x, y].map((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
  // A canvas counts downward, and these axes upward.
  return Number.isFinite(across + up) ? [{ color: INK, lines: arrowOf([0, 0], [across, -up], 0.06) }] : [];
}

/** An orthographic view of the box of the ranges. Axes that share no scale are each made as long. */
function space({ axes, isToScale }: View, ranges: number[][], turn: number[]): Projection {
  const [azimuth, elevation] = turn.map((degrees) => (degrees * Math.PI) / 180);
  const centre = ranges.map(([from, to]) => (from + to) / 2);
  const spans = ranges.map(([from, to]) => to - from);
  const directions = [
    [Math.cos(azimuth), Math.sin(azimuth) * Math.sin(elevation)],
    [-Math.sin(azimuth), Math.cos(azimuth) * Math.sin(elevation)],
    [0, Math.cos(elevation)],
  ];
  const steps = directions.map((direction, axis) => direction.map((part) => part / (isToScale ? 1 : spans[axis])));
  const along = ([a, b, c]: ArrayLike<number>[], side: number): number[] =>
    listOf(
      a.length,
      (i) =>
        (a[i] - centre[0]) * steps[0][side] + (b[i] - centre[1]) * steps[1][side] + (c[i] - centre[2]) * steps[2][side],
    );
  const pointAt = (shares: number[]): number[] =>
    [0, 1].map(
      (side) =>
        along(
          shares.map((share, axis) => [centre[axis] + (share - 0.5) * spans[axis]]),
          side,
        )[0],
    );
  const corner = (bits: number): number[] => pointAt([bits & 1, (bits >> 1) & 1, (bits >> 2) & 1]);
  const edges = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].filter((bit) => !(bits & bit)).map((bit) => [corner(bits), corner(bits | bit)]),
  );
  const half = 0.52 * (isToScale ? Math.hypot(...spans) : Math.sqrt(3));
  return {
    ...{ x: HIDDEN, y: HIDDEN, xRange: [-half, half], yRange: [-half, half], isSquare: true, directions },
    strokes: [{ ...FAINT, lines: edges }],
    words: axes.map(({ label: text }, axis) => {
      // Beside the edge that lies farthest out, so that no label stands among the particles.
      const [across, up] = steps[axis];
      const aside = ([x, y]: number[]): number => (axis === 2 ? -x : (x * up - y * across) * Math.sign(across));
      const middles = [0, 1, 2, 3].map((bits) =>
        pointAt([bits & 1, bits >> 1].map((end) => 1.16 * end - 0.08).toSpliced(axis, 0, 0.5)),
      );
      const [x, y] = middles.reduce((best, middle) => (aside(middle) > aside(best) ? middle : best));
      return { x, y, text };
    }),
    place: (values) => ({ x: along(values, 0), y: along(values, 1) }),
  };
}

export function projectionOf(view: View, ranges: number[][], turn: number[], endTime: number): Projection {
  if (view.kind === 'space') return space(view, ranges, turn);
  if (view.kind === 'circle') return circle(view);
  return view.kind === 'lines' ? lines(view, ranges, endTime) : plane(view, ranges);
}

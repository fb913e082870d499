// Draws particles with their velocities: the phase plane in 1-D, the plane in 2-D, a projection in 3-D.
import type { State } from '../../engine';
import { shownOf } from '../../figures/cases/shown';
import { categoryColor, lightened } from '../../figures/marks/palette';
import { FONT, arrowOf, type Colors } from '../../figures/marks/pen';
import { ticksOf } from '../../figures/marks/ticks';

export interface Turn {
  yaw: number;
  pitch: number;
}

export const FIRST_TURN: Turn = { yaw: 0.6, pitch: 0.45 };

/** What is in sight: the least and the most of each axis, and the largest speed. */
export interface Bounds {
  least: number[];
  most: number[];
  speed: number;
}

export interface Scene {
  state: State;
  bounds: Bounds;
  turn: Turn;
  title?: string;
  batches?: number[][];
}

export function boundsOf(states: State[]): Bounds {
  const axes = shownOf(states[0]).axes.length;
  const bounds: Bounds = {
    least: Array<number>(axes).fill(Infinity),
    most: Array<number>(axes).fill(-Infinity),
    speed: 0,
  };
  for (const state of states) {
    const { isSound, placeOf, velocityOf } = shownOf(state);
    for (let i = 0; i < state.particles && isSound; i++) {
      placeOf(i).forEach((value, axis) => {
        bounds.least[axis] = Math.min(bounds.least[axis], value);
        bounds.most[axis] = Math.max(bounds.most[axis], value);
      });
      bounds.speed = Math.max(bounds.speed, Math.hypot(...velocityOf(i)));
    }
  }
  return bounds;
}

export function joinBounds(all: Bounds[]): Bounds {
  return all.reduce((a, b) => ({
    least: a.least.map((value, axis) => Math.min(value, b.least[axis])),
    most: a.most.map((value, axis) => Math.max(value, b.most[axis])),
    speed: Math.max(a.speed, b.speed),
  }));
}

function turned([x, y, z]: number[], { yaw, pitch }: Turn): number[] {
  if (z === undefined) return [x, y];
  return [
    x * Math.cos(yaw) - y * Math.sin(yaw),
    (x * Math.sin(yaw) + y * Math.cos(yaw)) * Math.sin(pitch) + z * Math.cos(pitch),
  ];
}

function path(context: CanvasRenderingContext2D, color: string, width: number, lines: number[][][]): void {
  context.beginPath();
  for (const points of lines) points.forEach(([x, y], k) => context[k ? 'lineTo' : 'moveTo'](x, y));
  Object.assign(context, { strokeStyle: color, lineWidth: width });
  context.stroke();
}

export function drawScene(
  context: CanvasRenderingContext2D,
  width: number,
  height: number,
  { state, bounds, turn, title, batches = [] }: Scene,
  colors: Colors,
): void {
  const { least, most, speed } = bounds;
  const { axes, isSpace, isSound, placeOf, velocityOf } = shownOf(state);
  const isSolid = least.length === 3;
  const [left, top, right, bottom] = [isSolid ? 6 : 40, title ? 24 : 6, width - 8, height - (isSolid ? 6 : 22)];
  const centre = least.map((value, axis) => (value + most[axis]) / 2);
  const spans = least.map((value, axis) => most[axis] - value || 1);
  const fitting = isSolid
    ? [Math.min(right - left, 1.15 * (bottom - top)) / Math.hypot(...spans)]
    : [(right - left) / spans[0] / 1.2, (bottom - top) / spans[1] / 1.2];
  const zoom = !isSpace ? fitting : [0, 1].map(() => Math.min(...fitting));
  const project = (place: number[]): number[] => {
    const [across, up] = turned(
      place.map((value, axis) => value - centre[axis]),
      turn,
    );
    return [(left + right) / 2 + across * zoom[0], (top + bottom) / 2 - up * zoom[1]];
  };
  const write = (text: string, x: number, y: number, textAlign: CanvasTextAlign, size = 11): void => {
    Object.assign(context, { font: `${size}px "${FONT}"`, fillStyle: colors.ink, textAlign, textBaseline: 'middle' });
    context.fillText(text, x, y);
  };

  context.save();
  if (title) write(title, (left + right) / 2, 11, 'center', 12.5);
  if (isSolid) {
    const corner = (bits: number): number[] =>
      project(least.map((value, axis) => ((bits >> axis) & 1 ? most[axis] : value)));
    path(
      context,
      colors.grid,
      1.5,
      [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
        [1, 2, 4].filter((bit) => !(bits & bit)).map((bit) => [corner(bits), corner(bits | bit)]),
      ),
    );
    axes.forEach((name, axis) => write(name, corner(1 << axis)[0] - 4, corner(1 << axis)[1], 'right'));
  } else {
    [right - left, bottom - top].forEach((length, axis) => {
      const half = length / zoom[axis] / 2;
      for (const { value, label } of ticksOf(
        { log: false, min: centre[axis] - half, max: centre[axis] + half },
        Math.max(3, Math.min(8, length / 60)),
      )) {
        const at = project(centre.with(axis, value))[axis];
        path(context, colors.grid, 1, [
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
        write(label, axis ? left - 5 : at, axis ? at : bottom + 12, axis ? 'right' : 'center');
      }
    });
    path(context, colors.ink, 1, [
      [
        [left, top],
        [right, top],
        [right, bottom],
        [left, bottom],
        [left, top],
      ],
    ]);
    write(axes[0], right - 6, bottom - 10, 'right', 12);
    write(axes[1], left + 6, top + 10, 'left', 12);
  }
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  if (!isSound) write('The run has diverged.', (left + right) / 2, (top + bottom) / 2, 'center', 13);

  const [particle, batch] = [0, 1].map((k) => lightened(categoryColor(k), colors.lift ?? 0));
  const points = Array.from({ length: state.particles }, (_, i) => project(placeOf(i)));
  path(
    context,
    `${batch}66`,
    1,
    batches.flatMap(([first, ...others]) => others.map((member) => [points[first], points[member]])),
  );
  const longest = Math.min(44, 0.11 * Math.min(width, height));
  const arrows = points.flatMap((point, i) =>
    arrowOf(
      point,
      turned(velocityOf(i), turn).map((value) => (value * longest) / (speed || 1)),
      5,
    ),
  );
  path(context, `${particle}cc`, 1, arrows);
  const members = new Set(batches.flat());
  const radius = state.particles > 200 || height < 250 ? 1.8 : 3;
  points.forEach(([x, y], i) => {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = members.has(i) ? batch : particle;
    context.fill();
  });
  context.restore();
}

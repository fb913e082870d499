// Draws particles with their velocities, batches and colours.
import type { Replay } from '../../contract/runs';
import { inGreek, rounded, spreadOver, type State } from '../../engine';
import { CLUSTER_COLORS, NO_COLOR } from '../../figures/cases/colors';
import { categoryColor, lightened, rampColor } from '../../figures/marks/palette';
import { arrowOf, type Colors } from '../../figures/marks/pen';
import { Brush, drawCircle, drawPlane, drawSolid, pixelOf, type Room, type Turn } from './scene-axes';
import { drawDots } from './scene-dots';
import { extentOf, isSound, valuesOfColumn, type Bounds, type View } from './scene-views';

const MOST_ARROWS = 1500;
const MOST_TRAILS = 120;
const MOST_TRAIL_POINTS = 200;

export interface Palette {
  colors: string[];
  placeOf(value: number): number;
  /** What the colours mean. */
  text: string;
}

export interface Scene {
  state: State;
  view: View;
  bounds: Bounds;
  turn: Turn;
  title?: string;
  batches?: number[][];
  coloring?: { palette: Palette; values: Float64Array };
  /** For a time plot: the states so far, this one last, and when the run ends. */
  past: { t: number; state: State }[];
  endTime: number;
}

function roomFor(brush: Brush, width: number, height: number, { view, bounds, turn, title, endTime }: Scene): Room {
  const area = { width, height, top: title ? 24 : 6 };
  const [labels, periods] = [view.axes.map(({ label }) => label), view.axes.map(({ period }) => period)];
  if (view.kind === 'circle') return drawCircle(brush, area, labels[0]);
  if (view.axes.length === 3) return drawSolid(brush, area, bounds, labels, turn);
  if (view.kind !== 'time') return drawPlane(brush, area, bounds, labels, periods, view.kind === 'space');
  return drawPlane(
    brush,
    area,
    { ...bounds, least: [0, ...bounds.least], most: [endTime, ...bounds.most] },
    ['t', ...labels],
    [0, ...periods],
    false,
  );
}

/** Each axis's value for every particle. */
function placesOf({ state, view, past }: Scene): Float64Array[] {
  const own = view.axes.map((column) => valuesOfColumn(state, column));
  if (view.kind === 'time') return [own[0].map(() => past[past.length - 1].t), own[0]];
  if (view.kind !== 'circle') return own;
  return [Math.cos, Math.sin].map((part) => own[0].map((phase) => part((2 * Math.PI * phase) / view.axes[0].period)));
}

function trailsOf(room: Room, { view, past, state }: Scene): number[][][] {
  const [{ field, component, period }] = view.axes;
  const width = state.fields[field].length / state.particles;
  const every = Math.ceil(past.length / MOST_TRAIL_POINTS);
  const shown = past.filter((_, k) => k % every === 0 || k === past.length - 1);
  return [...spreadOver(state.particles, MOST_TRAILS)].flatMap((i) => {
    const pieces: number[][][] = [[]];
    const values = shown.map((frame) => frame.state.fields[field][i * width + component]);
    values.forEach((value, k) => {
      // A phase that wraps goes on at the other edge.
      if (period && Math.abs(value - values[k - 1]) > period / 2) pieces.push([]);
      pieces[pieces.length - 1].push(pixelOf(room, [shown[k].t, value]));
    });
    return pieces;
  });
}

function arrowsOf(
  room: Room,
  { state, view, bounds }: Scene,
  pixel: (i: number) => number[],
  longest: number,
): number[][][] {
  const parts = (view.arrows ?? []).map((column) => valuesOfColumn(state, column));
  const scale =
    longest / (bounds.speed || 1) / Math.max(...room.steps.slice(0, parts.length).map((step) => Math.hypot(...step)));
  const along = (i: number, side: number): number =>
    scale * parts.reduce((sum, part, axis) => sum + part[i] * room.steps[axis][side], 0);
  return parts.length
    ? [...spreadOver(state.particles, MOST_ARROWS)].flatMap((i) =>
        arrowOf(pixel(i), [along(i, 0), -along(i, 1)], Math.min(5, longest / 4)),
      )
    : [];
}

export function drawScene(
  context: CanvasRenderingContext2D,
  width: number,
  height: number,
  scene: Scene,
  colors: Colors,
): void {
  const { state, view, title, coloring, batches = [] } = scene;
  const brush = new Brush(context, colors);
  context.save();
  const room = roomFor(brush, width, height, scene);
  const { left, top, right, bottom, steps, middle, centre } = room;
  if (title) brush.write(title, (left + right) / 2, 11, 'center', 12.5);
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  if (!isSound(state)) brush.write('The run has diverged.', (left + right) / 2, (top + bottom) / 2, 'center', 13);

  const places = placesOf(scene);
  const [xs, ys] = middle.map((start, side) => {
    const pixels = new Float64Array(state.particles).fill(start);
    places.forEach((values, axis) => {
      for (let i = 0; i < pixels.length; i++) pixels[i] += (values[i] - centre[axis]) * steps[axis][side];
    });
    return pixels;
  });
  const pixel = (i: number): number[] => [xs[i], ys[i]];
  const [plain, joined] = [0, 1].map((k) => lightened(categoryColor(k), colors.lift ?? 0));
  const crowding = Math.max(0.3, Math.min(1, (150 / state.particles) ** 0.3));
  if (view.kind === 'time') brush.lines(`${plain}88`, 1, trailsOf(room, scene));
  else
    brush.lines(
      `${joined}66`,
      1,
      batches.flatMap(([first, ...others]) => others.map((member) => [pixel(first), pixel(member)])),
    );
  if (view.kind === 'circle') {
    const [across, up] = places.map((values) => values.reduce((sum, value) => sum + value) / values.length);
    brush.lines(colors.ink, 1.5, arrowOf(middle, [across * steps[0][0], up * steps[0][0]], 7));
  }
  brush.lines(
    coloring ? `${colors.ink}66` : `${plain}cc`,
    1,
    arrowsOf(room, scene, pixel, crowding * Math.min(44, 0.11 * Math.min(width, height))),
  );

  const shades = coloring?.palette.colors ?? [plain, joined];
  const groups = shades.map((): number[] => []);
  const members = new Set(batches.flat());
  for (let i = 0; i < state.particles; i++)
    groups[coloring ? coloring.palette.placeOf(coloring.values[i]) : Number(members.has(i))].push(i);
  const radius = Math.max(0.9, crowding * (height < 250 ? 2 : 3));
  drawDots(context, room, { xs, ys, groups, shades, radius });
  // In a thumbnail the key would cover the particles.
  if (coloring && right - left > 200) {
    brush.write(coloring.palette.text, right - 6, top + 10, 'right');
    shades.slice(0, -1).forEach((shade, k, { length }) => {
      context.fillStyle = shade;
      context.fillRect(right - 78 + (72 * k) / length, top + 19, 72 / length + 0.5, 5);
    });
  }
  context.restore();
}

const SHADES = 24;

/** The last colour is for what has none. */
export function paletteOf({ coloring, frames }: Replay): Palette | undefined {
  if (!coloring) return undefined;
  const { text, areClusters, period } = coloring;
  const some = (length: number, colorOf: (k: number) => string): string[] => [
    ...Array.from({ length }, (_, k) => colorOf(k)),
    NO_COLOR,
  ];
  if (areClusters)
    return {
      text: `${text}, the largest first`,
      colors: some(CLUSTER_COLORS, categoryColor),
      placeOf: (rank) => (rank <= CLUSTER_COLORS ? rank - 1 : CLUSTER_COLORS),
    };
  const [least, most] = period ? [0, period] : extentOf(frames.flatMap(({ values = [] }) => values));
  return {
    text: `${inGreek(text)}, ${rounded(least)} to ${rounded(most)}`,
    colors: some(SHADES, (k) => (period ? `oklch(0.68 0.15 ${(360 * k) / SHADES})` : rampColor(k / (SHADES - 1)))),
    placeOf(value) {
      const place = Math.floor((SHADES * (value - least)) / (most - least || 1));
      return place >= 0 ? Math.min(SHADES - 1, place) : SHADES;
    },
  };
}

// A run's particles at some times, as layers: what snapshots and movies share.
import { count, largest, modelOf, plural, rounded, spreadOver, timeOfPeriod } from '../../engine';
import { INK, type Particles } from '../marks/figure';
import { categoryColor } from '../marks/palette';
import { numberLabel } from '../marks/ticks';
import { CLUSTER_COLORS, NO_COLOR, colorsOf } from './colors';
import type { ColorOptions } from './options';
import { shownOf, type Shown } from './shown';
import { replicateOf, type CaseData, type Drawing } from './source';

/** Print cannot show more apart, and a vector file would be slow to open. */
const MOST_PARTICLES = 5000;

/** In points, among a few particles. */
const LONGEST_ARROW = 11;

const SMALL = { key: 'Smaller clusters', color: NO_COLOR, marker: 'patch', width: 0 } as const;

export interface Frame {
  t: number;
  points: number[][];
  velocities: number[][];
  values?: number[];
  clusters?: number;
  isSound: boolean;
}

export interface Film {
  frames: Frame[];
  axes: string[];
  isSpace: boolean;
  /** The length after which each axis repeats, or 0. */
  periods: number[];
  notes: string[];
}

export function filmOf(data: CaseData, replicate: number, periods: number[], colorBy: string | undefined): Film {
  const { parameters } = data;
  const coloring = colorBy === undefined ? undefined : data.particleValues({ field: 'colorBy', text: colorBy });
  let shown: Shown | undefined;
  const frames = Array.from(data.states(replicateOf(data, replicate), periods), (state, k): Frame => {
    const t = timeOfPeriod(parameters, periods[k]);
    const { placeOf, velocityOf, isSound } = (shown = shownOf(state));
    const drawn = [...spreadOver(state.particles, MOST_PARTICLES)];
    const values = coloring?.of(state, t);
    return {
      t,
      isSound,
      points: drawn.map(placeOf),
      velocities: drawn.map(velocityOf),
      values: values && drawn.map((i) => values[i]),
      clusters: values && coloring?.areClusters && isSound ? largest(values) : undefined,
    };
  });
  const { axes, isSpace, field } = shown as Shown;
  const { period, width } = modelOf(parameters).layout().places[field];
  return {
    frames,
    isSpace,
    axes,
    periods: [period, isSpace ? period : 0],
    notes: [
      ...(parameters.particles > MOST_PARTICLES
        ? [`${count(MOST_PARTICLES)} of the ${count(parameters.particles)} particles are drawn, evenly spread.`]
        : []),
      ...(width > 2 ? [`The first 2 of ${width} dimensions are drawn.`] : []),
    ],
  };
}

/** The largest clusters get a colour each, and keep the one that most of their members had in the frame before. */
function clusterColors(frames: Frame[]): string[][] {
  let before: number[] = [];
  return frames.map(({ values = [] }) => {
    const groups = [...Map.groupBy(values.keys(), (i) => values[i])]
      .filter(([rank, members]) => rank <= CLUSTER_COLORS && members.length > 1)
      .sort(([a], [b]) => a - b);
    const free = new Set(Array.from({ length: CLUSTER_COLORS }, (_, k) => k));
    const now = values.map(() => -1);
    for (const [, members] of groups) {
      const votes = (color: number): number =>
        members.filter((i) => before[i] === color).length - (before.includes(color) ? 0.5 : 0);
      const color = [...free].reduce((best, other) => (votes(other) > votes(best) ? other : best));
      free.delete(color);
      for (const i of members) now[i] = color;
    }
    before = now;
    return now.map((color) => (color < 0 ? NO_COLOR : categoryColor(color)));
  });
}

/** Each frame's ranges: the box, or all that the run visits, unless that would leave a frame a speck. */
function viewsOf({ frames, periods, isSpace }: Film): { ranges: number[][][]; widens: boolean } {
  const seen = [
    [Infinity, -Infinity],
    [Infinity, -Infinity],
  ];
  const views = frames.map(({ points }) => {
    for (const point of points)
      point.forEach((value, axis) => {
        if (Number.isFinite(value)) seen[axis] = [Math.min(seen[axis][0], value), Math.max(seen[axis][1], value)];
      });
    const spans = seen.map(([least, most]) => (most > least ? most - least : 0));
    return seen.map(([least, most], axis) => {
      const middle = least <= most ? (least + most) / 2 : 0;
      const half = 0.58 * Math.max(isSpace ? Math.max(...spans) : spans[axis], 1e-9 * Math.abs(middle)) || 1;
      return periods[axis] ? [0, periods[axis]] : [middle - half, middle + half];
    });
  });
  const last = views[views.length - 1];
  const widens = views[0].some(([from, to], axis) => 4 * (to - from) < last[axis][1] - last[axis][0]);
  return { widens, ranges: widens ? views : views.map(() => last) };
}

export function frameTitle({ t, clusters, isSound }: Frame, decimals?: number): string {
  const time = decimals === undefined ? numberLabel(t) : t.toFixed(decimals);
  return [`t = ${time}`, clusters && plural(clusters, 'cluster'), !isSound && 'diverged'].filter(Boolean).join(', ');
}

/** A facet for each frame of each film. Colours and arrows mean the same in all. */
export function drawFilms(films: Film[], titles: string[][], colorBy: string | undefined, spec: ColorOptions): Drawing {
  const all = films.flatMap(({ frames }) => frames);
  const areClusters = all.some(({ clusters }) => clusters !== undefined);
  const scale =
    colorBy === undefined || areClusters
      ? undefined
      : colorsOf(
          all.map(({ values = [] }) => values),
          colorBy,
          spec,
        );
  const speed =
    largest(all.map(({ velocities }) => largest(velocities.map((velocity) => Math.hypot(...velocity))))) || 0;
  const crowding = Math.max(0.35, Math.min(1, (100 / all[0].points.length) ** 0.25));
  const views = films.map(viewsOf);
  const layers = films.flatMap(({ frames }, film) => {
    const ofClusters = areClusters ? clusterColors(frames) : undefined;
    return frames.map(({ points, velocities, values }, k): Particles => ({
      ...{ type: 'particles', label: titles[film][k], facet: titles[film][k], keys: [], color: INK, values },
      x: points.map(([x]) => x),
      y: points.map(([, y]) => y),
      colors: ofClusters?.[k] ?? points.map((_, i) => (scale && values ? scale.colorOf(values[i]) : categoryColor(0))),
      arrows: speed
        ? velocities.map((velocity) => velocity.map((part) => (part / speed) * LONGEST_ARROW * crowding))
        : [],
      radius: 1.25 * crowding,
    }));
  });
  const [x, y] = films[0].axes.map((label) => ({ label, log: false }));
  return {
    layers,
    x,
    y,
    isSquare: films[0].isSpace,
    bar: scale?.bar,
    legend: areClusters && layers.some(({ colors }) => colors.includes(NO_COLOR)) ? [SMALL] : [],
    facets: views.flatMap(({ ranges }, film) =>
      ranges.map(([xRange, yRange], k) => ({ title: titles[film][k], xRange, yRange })),
    ),
    notes: [
      ...(speed ? [`Arrows are velocities. The longest is ${rounded(speed)}.`] : []),
      ...(views.some(({ widens }) => widens) ? ['The axes widen with time.'] : []),
      ...films.flatMap(({ notes }) => notes),
      ...(scale?.notes ?? []),
    ],
  };
}

// The ways to look at a model's particles, and what is in sight in each.
import { inGreek, modelOf, type Parameters, type State } from '../../engine';

/** One number of each particle. */
export interface Column {
  label: string;
  field: string;
  component: number;
  /** The length after which it repeats, or 0. */
  period: number;
}

export interface View {
  label: string;
  /** Space has one scale on two or three axes. A circle and a time plot have one column. */
  kind: 'space' | 'plane' | 'circle' | 'time';
  axes: Column[];
  arrows?: Column[];
}

/** The least and the most of each axis, and the longest arrow. */
export interface Bounds {
  least: number[];
  most: number[];
  speed: number;
}

export function columnsOf(parameters: Parameters): Column[] {
  return Object.entries(modelOf(parameters).layout().places).flatMap(([field, { width, period }]) =>
    Array.from({ length: width }, (_, component) => {
      const digits = String(component + 1).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);
      return { label: inGreek(field) + (width > 1 ? digits : ''), field, component, period };
    }),
  );
}

/** By convention x is the position, and v its velocity. */
export function viewAlong(axes: Column[], columns: Column[]): View {
  const isSpace = axes.every(({ field }) => field === axes[0].field);
  const arrows = axes.flatMap((axis) =>
    columns.filter(({ field, component }) => axis.field === 'x' && field === 'v' && component === axis.component),
  );
  const moves = axes[0].field === 'x' && arrows.length === (isSpace ? axes.length : 1);
  return {
    label: axes.map(({ label }) => label).join(', '),
    kind: isSpace ? 'space' : 'plane',
    axes,
    arrows: moves ? arrows : undefined,
  };
}

/** The most natural first. */
export function viewsOf(parameters: Parameters): View[] {
  const columns = columnsOf(parameters);
  const fields = [...Map.groupBy(columns, ({ field }) => field).values()].sort(
    (a, b) => Number(b[0].field === 'x') - Number(a[0].field === 'x'),
  );
  const velocity = columns.find(({ field }) => field === 'v');
  const natural = fields.flatMap((own): View[] => {
    if (own.length > 1) return [viewAlong(own.slice(0, 3), columns)];
    if (own[0].field === 'x' && velocity) return [viewAlong([own[0], velocity], columns)];
    return own[0].period ? [{ label: `${own[0].label} on a circle`, kind: 'circle', axes: own }] : [];
  });
  const inTime = columns.map((column): View => ({
    label: `${column.label} against time`,
    kind: 'time',
    axes: [column],
  }));
  const [[main]] = fields;
  const isPlain = !natural.some(({ axes }) => axes[0] === main);
  return isPlain
    ? [inTime[columns.indexOf(main)], ...natural, ...inTime.filter(({ axes }) => axes[0] !== main)]
    : [...natural, ...inTime];
}

export function valuesOfColumn({ fields, particles }: State, { field, component }: Column): Float64Array {
  const [all, width] = [fields[field], fields[field].length / particles];
  if (width === 1) return all;
  const values = new Float64Array(particles);
  for (let i = 0; i < particles; i++) values[i] = all[i * width + component];
  return values;
}

export function isSound({ fields }: State): boolean {
  return Number.isFinite(Object.values(fields)[0][0]);
}

export function extentOf(samples: Float64Array[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const values of samples)
    for (let i = 0; i < values.length; i++) {
      if (values[i] < least) least = values[i];
      if (values[i] > most) most = values[i];
    }
  return [least, most];
}

export function boundsOf(states: State[], { axes, arrows = [] }: View): Bounds {
  const extent = (column: Column): [number, number] => extentOf(states.map((state) => valuesOfColumn(state, column)));
  const extents = axes.map((column) => (column.period ? [0, column.period] : extent(column)));
  const speed = Math.max(0, ...arrows.flatMap(extent).filter(Number.isFinite).map(Math.abs));
  return { least: extents.map(([least]) => least), most: extents.map(([, most]) => most), speed };
}

export function joinBounds(a: Bounds, b: Bounds): Bounds {
  return {
    least: a.least.map((value, axis) => Math.min(value, b.least[axis])),
    most: a.most.map((value, axis) => Math.max(value, b.most[axis])),
    speed: Math.max(a.speed, b.speed),
  };
}

// Which of a state's fields are drawn. By convention x is the position and v the velocity, and a model
// without x shows its first field.
import { inGreek, type State } from '../../engine';

export interface Shown {
  field: string;
  /** The names of the two axes. */
  axes: string[];
  /** Whether the axes have the same unit. */
  isSpace: boolean;
  isSound: boolean;
  placeOf(i: number): number[];
  /** Zeros, if the model has no velocity. */
  velocityOf(i: number): number[];
}

export function shownOf({ particles, fields }: State): Shown {
  const name = Object.hasOwn(fields, 'x') ? 'x' : Object.keys(fields)[0];
  const [x, symbol] = [fields[name], inGreek(name)];
  const d = x.length / particles;
  const v = name === 'x' && fields.v?.length === x.length ? fields.v : undefined;
  const isSound = Number.isFinite(x[0]);
  if (d === 1) {
    const axes = [symbol, v ? 'v' : 'particle'];
    return {
      field: name,
      axes,
      isSpace: false,
      isSound,
      placeOf: (i) => [x[i], v ? v[i] : i + 1],
      velocityOf: (i) => [v?.[i] ?? 0, 0],
    };
  }
  const axes = [...'₁₂'].map((digit) => symbol + digit);
  const leadingOf = (values: Float64Array | undefined, i: number): number[] =>
    axes.map((_, c) => values?.[i * d + c] ?? 0);
  return {
    field: name,
    axes,
    isSpace: true,
    isSound,
    placeOf: (i) => leadingOf(x, i),
    velocityOf: (i) => leadingOf(v, i),
  };
}

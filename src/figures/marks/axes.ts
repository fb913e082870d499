import { refuse } from '../../engine';
import type { Axis } from './figure';

const MARGIN = 0.04;

interface Wish {
  field: string;
  label: string;
  log: boolean;
  ticks?: number[];
  names?: string[];
  isHidden?: boolean;
  /** No margin: time runs from edge to edge. */
  tight?: boolean;
  /** Leaves room after the last point for its text. */
  roomy?: boolean;
  range?: (number | null)[];
}

/** Wide enough for every value that the axis can show, unless the range says otherwise. */
export function axisFor(lists: number[][], wish: Wish): Axis {
  const { field, label, log, ticks, names, isHidden, tight, roomy, range = [] } = wish;
  const [forward, back] = log
    ? [Math.log10, (value: number): number => 10 ** Math.min(305, Math.max(-305, value))]
    : [Number, Number];
  let [least, most] = [Infinity, -Infinity];
  for (const values of lists) {
    for (const value of values) {
      if (!(Math.abs(value) < 1e300) || (log && value < 1e-300)) continue;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  if (least > most) [least, most] = log ? [0.1, 10] : [0, 1];
  const span = forward(most) - forward(least);
  const flat = span <= 1e-11 * Math.abs(log ? 1 : most) || span < 1e-300;
  const aroundOneValue = log ? 0.5 : Math.max(Math.abs(most) * 0.05, most ? 1e-300 : 1);
  const usual = tight ? 0 : MARGIN * span;
  const margin = flat ? aroundOneValue : usual;
  const [from = null, to = null] = range;
  const bad = [from, to].find((end) => log && end !== null && end <= 0);
  if (bad !== undefined) refuse(field, `${bad} cannot be on a log axis. Use a number above 0, or a linear axis.`);
  // What cannot be negative starts at 0, if it comes near.
  const grounded = !log && !flat && least >= 0 && least < margin;
  const lowest = margin ? back(forward(least) - margin) : least;
  const min = from ?? (grounded ? 0 : lowest);
  const max = to ?? (margin ? back(forward(most) + margin * (roomy ? 4 : 1)) : most);
  if (!(min < max)) refuse(field, `${min} to ${max} is empty. Give the lower end first, and keep some data in range.`);
  return { label, log, min, max, ...(ticks && { ticks }), ...(names && { names }), ...(isHidden && { isHidden }) };
}

/** How far along the axis a value lies, from 0 to 1. */
export function shareOn({ log, min, max }: Omit<Axis, 'label'>, value: number): number {
  return log ? (Math.log(value) - Math.log(min)) / (Math.log(max) - Math.log(min)) : (value - min) / (max - min);
}

/** Whether the values rise by ratios more evenly than by steps. */
export function isGeometric(rising: number[]): boolean {
  const unevenness = (values: number[]): number => {
    const steps = values.slice(1).map((value, k) => value - values[k]);
    return Math.max(...steps) / Math.min(...steps);
  };
  return rising.length > 2 && rising[0] > 0 && 1.2 * unevenness(rising.map(Math.log)) < unevenness(rising);
}

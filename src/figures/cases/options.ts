// The options that panels of several kinds share. Each kind adds its own.
import * as z from 'zod';
import { keysOf, quote, refuse, type When } from '../../engine';
import { DASHES, MARKERS } from '../marks/figure';

export const MEASURES = { median: 'Median', mean: 'Mean', rms: 'Root mean square' };
export const BANDS = {
  '5-95': '5–95%',
  quartiles: 'Quartiles',
  'min-max': 'Minimum to maximum',
  ci: '95% confidence interval',
  runs: 'Individual runs',
  none: 'None',
};
export const DIVISORS = { none: 'Nothing', 'sqrt-f': '√F', 'sqrt-tau': '√τ' };

export const shortText = z.string().max(500);
export const parameterKey = z.string().max(100);
export const bandOption = keysOf(BANDS).default('5-95');
export const replicateOption = z.int().min(1).default(1);

export const sourceSchema = z.strictObject({
  experiment: z.int().min(1),
  /** Every case if left out. */
  cases: z.array(z.int().min(1)).max(10_000).optional(),
  /** Only the cases with these parameters. */
  where: z.record(parameterKey, z.union([shortText, z.number(), z.boolean()])).optional(),
});

const time = z.number().min(0);
const end = z.number().min(-1e300).max(1e300).nullable();

export const rangeOption = z.array(end).min(2).max(2).optional();
export const scaleOption = z.enum(['linear', 'log']).optional();
export const formulaOption = z.string().max(1000).optional();

/** A time, some times, the end, or the peak over time. */
export const atOption = z
  .union([
    time,
    z.enum(['max', 'end']),
    z
      .array(z.union([time, z.literal('end')]))
      .min(1)
      .max(16),
  ])
  .optional();

export const outcomeOptions = z.object({
  /** A name, a definition or an expression. The experiment's first if left out. */
  outcome: formulaOption,
  statistic: keysOf(MEASURES).optional(),
  /** As in "method=full": the case that is subtracted from each. */
  minus: shortText.optional(),
});

export const quantityOptions = z.object({
  /** The first recorded observable if left out. */
  y: parameterKey.optional(),
  statistic: outcomeOptions.shape.statistic,
  divide: keysOf(DIVISORS).default('none'),
  minus: outcomeOptions.shape.minus,
});

/** For what is coloured by a number. */
export const colorOptions = z.object({
  colorLabel: shortText.optional(),
  colorScale: scaleOption,
  colorRange: rangeOption,
});

export const styleOptions = z.object({
  colorBy: formulaOption,
  styleBy: parameterKey.optional(),
  /** By the value of `styleBy`. */
  styles: z
    .record(parameterKey, z.strictObject({ dash: keysOf(DASHES).optional(), marker: z.enum(MARKERS).optional() }))
    .default({}),
});

/** For panels with one number for each case. */
export const levelOptions = z.object({
  ...quantityOptions.shape,
  ...styleOptions.shape,
  /** The parameter that changes along a curve. */
  x: parameterKey.optional(),
  at: atOption,
});

export type Source = z.output<typeof sourceSchema>;
export type QuantityOptions = z.output<typeof quantityOptions>;
export type OutcomeOptions = z.output<typeof outcomeOptions>;
export type ColorOptions = z.output<typeof colorOptions>;
export type LevelOptions = z.output<typeof levelOptions>;
export type StyleOptions = z.output<typeof styleOptions>;

/** For a kind that shows one time. */
export function oneTime(at: z.output<typeof atOption>, usual: 'max' | 'end'): When {
  const [first = usual, ...more] = [at].flat();
  return more.length ? refuse('at', `${quote(at)} is several times, and this kind shows one. Give one.`) : first;
}

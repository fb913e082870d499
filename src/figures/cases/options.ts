// The options that panels of several kinds share. Each kind adds its own.
import * as z from 'zod';
import { keysOf } from '../../engine';
import { DASHES, MARKERS } from '../marks/figure';

export const MEASURES = { median: 'Median', mean: 'Mean', rms: 'Root mean square' };
export const DIVISORS = { none: 'Nothing', 'sqrt-f': '√F', 'sqrt-tau': '√τ' };

export const shortText = z.string().max(500);
export const parameterKey = z.string().max(100);
export const replicateOption = z.int().min(1).default(1);

export const sourceSchema = z.strictObject({
  experiment: z.int().min(1),
  /** Every case if left out. */
  cases: z.array(z.int().min(1)).max(10_000).optional(),
  /** Only the cases with these parameters. */
  where: z.record(parameterKey, z.union([shortText, z.number(), z.boolean()])).optional(),
});

export const quantityOptions = z.object({
  /** The first recorded observable if left out. */
  y: parameterKey.optional(),
  statistic: keysOf(MEASURES).optional(),
  divide: keysOf(DIVISORS).default('none'),
});

export const styleOptions = z.object({
  colorBy: parameterKey.optional(),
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
  /** A recorded time, or the maximum over time. */
  at: z.union([z.number().min(0), z.enum(['max', 'end'])]).default('max'),
});

export type Source = z.output<typeof sourceSchema>;
export type QuantityOptions = z.output<typeof quantityOptions>;
export type StyleOptions = z.output<typeof styleOptions>;

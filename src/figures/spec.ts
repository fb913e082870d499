// What a figure should show. The command's flags, the window's editor, saved figures and the paper's
// figures are all this one description.
import * as z from 'zod';
import { describeSchema } from '../engine/design/fields';
import { keysOf } from '../engine/design/schema';
import { validate } from '../engine/design/validate';
import { OBSERVABLES } from '../engine/observables';
import { DASHES, MARKERS } from './figure';

export const KINDS = {
  series: 'Time series',
  trajectories: 'Trajectories',
  convergence: 'Convergence',
  work: 'Work against precision',
};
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
export const PATHS = { v: 'Velocity against time', x: 'Position against time', plane: 'Paths in the plane' };
export const THEORIES = {
  flocking: 'Flocking bound (Theorems 1, 2)',
  error: 'Error bound (Theorem 3, remark)',
  ha: 'Bound of Ha et al.',
  exact: 'Exact expectation',
};

/** Widths in millimetres that most journals take. */
export const SIZES = { single: 85, double: 175 };

const text = z.string().max(500);
const key = z.string().max(100);
const end = z.number().min(-1e300).max(1e300).nullable();
const range = z.array(end).min(2).max(2);

const source = z.strictObject({
  experiment: z.int().min(1),
  /** Every case if left out. */
  cases: z.array(z.int().min(1)).max(10_000).optional(),
  /** Only the cases with these parameters. */
  where: z.record(key, z.union([text, z.number(), z.boolean()])).optional(),
});

export const panelSchema = z.strictObject({
  kind: keysOf(KINDS).default('series'),
  sources: z.array(source).max(1000).default([]),
  /** The first recorded observable if left out. */
  y: keysOf(OBSERVABLES).optional(),
  statistic: keysOf(MEASURES).optional(),
  band: keysOf(BANDS).default('5-95'),
  runs: z.int().min(1).max(1000).default(20),
  divide: keysOf(DIVISORS).default('none'),
  colorBy: key.optional(),
  styleBy: key.optional(),
  /** By the value of `styleBy`. */
  styles: z
    .record(key, z.strictObject({ dash: keysOf(DASHES).optional(), marker: z.enum(MARKERS).optional() }))
    .default({}),
  theory: z.array(keysOf(THEORIES)).max(4).default([]),
  /** Convergence: the parameter on the horizontal axis. */
  x: key.optional(),
  /** Convergence and work: a recorded time, or the maximum over time. */
  at: z.union([z.number().min(0), z.enum(['max', 'end'])]).default('max'),
  guide: z.number().min(-20).max(20).optional(),
  paths: keysOf(PATHS).default('v'),
  component: z.int().min(1).max(16).default(1),
  replicate: z.int().min(1).default(1),
  /** Series: also draw the run that `replicate` names. */
  highlight: z.boolean().default(false),
  title: text.optional(),
  xLabel: text.optional(),
  yLabel: text.optional(),
  xScale: z.enum(['linear', 'log']).optional(),
  yScale: z.enum(['linear', 'log']).optional(),
  xRange: range.optional(),
  yRange: range.optional(),
  legend: z.boolean().default(true),
  /** Legend entries that are switched off. */
  hidden: z.array(z.string().max(2000)).max(1000).default([]),
});

export const figureSchema = z.strictObject({
  title: text.default(''),
  size: keysOf(SIZES).default('single'),
  width: z.number().min(40).max(600).optional(),
  height: z.number().min(30).max(600).optional(),
  fontSize: z.number().min(4).max(24).default(7),
  dpi: z.number().min(36).max(1200).default(300),
  columns: z.int().min(1).max(4).optional(),
  panels: z.array(panelSchema).min(1).max(12),
});

export type Source = z.output<typeof source>;
export type PanelSpec = z.output<typeof panelSchema>;
export type FigureSpec = z.output<typeof figureSchema>;
export type FigureInput = z.input<typeof figureSchema>;

const FIGURE_FIELDS = describeSchema(figureSchema);

/** Fills in the defaults. Throws `InputError`. */
export function parseFigure(input: unknown): FigureSpec {
  return validate(figureSchema, FIGURE_FIELDS, input);
}

// What a figure should show. The command's flags, the window's editor, saved figures and the paper's
// figures are all this one description.
import * as z from 'zod';
import { describeSchema, keysOf, validate } from '../engine';
import { shortText, sourceSchema } from './cases/options';
import { KINDS, KIND_OPTIONS } from './kinds';

/** Widths in millimetres that most journals take. */
export const SIZES = { single: 85, double: 175 };

const end = z.number().min(-1e300).max(1e300).nullable();
const range = z.array(end).min(2).max(2);

/** A panel may hold the options of every kind, so that a change of kind loses none. */
export const panelSchema = z.strictObject({
  kind: keysOf(KINDS).default('series'),
  sources: z.array(sourceSchema).max(1000).default([]),
  ...KIND_OPTIONS,
  title: shortText.optional(),
  xLabel: shortText.optional(),
  yLabel: shortText.optional(),
  xScale: z.enum(['linear', 'log']).optional(),
  yScale: z.enum(['linear', 'log']).optional(),
  xRange: range.optional(),
  yRange: range.optional(),
  legend: z.boolean().default(true),
  /** Legend entries that are switched off. */
  hidden: z.array(z.string().max(2000)).max(1000).default([]),
});

export const figureSchema = z.strictObject({
  title: shortText.default(''),
  size: keysOf(SIZES).default('single'),
  width: z.number().min(40).max(600).optional(),
  height: z.number().min(30).max(600).optional(),
  fontSize: z.number().min(4).max(24).default(7),
  dpi: z.number().min(36).max(1200).default(300),
  columns: z.int().min(1).max(4).optional(),
  /** Figures go to journals, and an experiment's notes and tags are private. */
  withNotes: z.boolean().default(false),
  panels: z.array(panelSchema).min(1).max(12),
});

export type PanelSpec = z.output<typeof panelSchema>;
export type FigureSpec = z.output<typeof figureSchema>;
export type FigureInput = z.input<typeof figureSchema>;

const FIGURE_FIELDS = describeSchema(figureSchema);

/** Fills in the defaults. Throws `InputError`. */
export function parseFigure(input: unknown): FigureSpec {
  return validate(figureSchema, FIGURE_FIELDS, input);
}

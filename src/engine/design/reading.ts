// How a table is to be read, and the copies that a design keeps of what was.
import { quote, refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { rowsOf, stateFromRows, type FieldShape, type State } from '../base/state';
import { suggestion } from '../base/text';
import { FLOCK_FIELDS } from '../cucker-smale/parameters';
import { spelled } from '../language/names';
import type { Copy, Design, Reading } from './schema';

export function readingOf({ file, layout, part, columns, frame, frameRate }: Reading): Reading {
  return { file, layout, part, columns, frame, frameRate };
}

export function readingKey(reading: Reading): string {
  return JSON.stringify(readingOf({ ...reading, layout: reading.layout ?? 'auto', frameRate: reading.frameRate ?? 1 }));
}

/** The fields that a table may give to a typed model, and the dimension if its columns do not tell. */
export interface Wanted {
  fields: readonly FieldShape[];
  dimension: number;
}

/** Reads the table that `initial.file` names. */
export type StateReader = (
  reading: Reading & { file: string | string[]; dimension?: number },
  wanted?: Wanted,
) => State;

/** As `copies` holds it. The built-in model's fields need no names. */
export function copyOf(reading: Reading, state: State, isNamed: boolean): Copy {
  return {
    ...readingOf(reading),
    ...(isNamed && { fields: Object.keys(state.fields) }),
    rows: rowsOf(state),
    ...(state.ids && { ids: state.ids }),
  };
}

export function stateCopy({ copies }: Design, reading: Reading): Copy | undefined {
  return copies?.find((each) => !each.batches && !each.edges && readingKey(each) === readingKey(reading));
}

export function copiedState(design: Design, reading: Reading, wanted: Wanted | undefined): State | undefined {
  const copy = stateCopy(design, reading);
  if (!copy) return undefined;
  const known = wanted?.fields ?? FLOCK_FIELDS;
  const names = known.map(({ name }) => name);
  const { ids, fields = names } = copy;
  const rows =
    copy.rows ?? refuse('copies.rows', `the copy of ${quote(copy.file)} has none. Give its rows, or remove it.`);
  const shapes = fields.map(
    (name) =>
      known.find((field) => field.name === spelled(name)) ??
      refuse('copies.fields', `${quote(name)} is not a field of the model. ${suggestion(name, names)}`),
  );
  if (new Set(shapes).size < (wanted ? shapes.length : Math.max(shapes.length, known.length)))
    refuse(
      'copies.fields',
      `${quote(fields)} ${wanted ? 'names a field twice. Name each once' : 'is not x and v. Name each once, or remove it'}.`,
    );
  const width = rows[0].length;
  const vectors = shapes.filter(({ vector }) => vector).length;
  const dimension = vectors ? (width - shapes.length) / vectors + 1 : (wanted?.dimension ?? 1);
  const fits =
    Number.isInteger(dimension) &&
    dimension >= 1 &&
    dimension <= LIMITS.dimension &&
    (vectors > 0 || width === shapes.length);
  const bad = fits ? rows.findIndex((row) => row.length !== width) : 0;
  const needed = wanted
    ? `one number for each scalar and d for each vector among ${fields.join(', ')}`
    : 'd positions and d velocities';
  if (bad >= 0)
    refuse(
      'copies.rows',
      `row ${bad + 1} has ${rows[bad].length} numbers. Every row needs ${needed}, with d up to ${LIMITS.dimension}.`,
    );
  if (ids && ids.length !== rows.length)
    refuse('copies.ids', `there are ${ids.length} for ${rows.length} rows. Give one for each row, or remove them.`);
  return { ...stateFromRows(rows, shapes, dimension), ...(ids && { ids }) };
}

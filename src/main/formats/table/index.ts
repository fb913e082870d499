// Reads an initial state from a table: delimited text, .xlsx or .npy.
import { basename } from 'node:path';
import {
  FLOCK_FIELDS,
  LIMITS,
  count,
  plural,
  quote,
  refuse,
  stateFromRows,
  type Reading,
  type State,
  type Wanted,
} from '../../../engine';
import { decodeText, readUserFile } from '../../system/read';
import { ask, mapColumns, readColumnsOf, takesDifferences, type Mapping } from './columns';
import { columnText, findLayout, type Layout } from './layout';
import { mapFieldColumns } from './model-columns';
import { isNpy, npySheet } from './npy';
import { isMissing } from './numbers';
import { FIELD, refuseTable, type Sheet } from './sheet';
import { textSheet } from './text';
import { idOf, stateAtFrame } from './tracks';
import { Values } from './values';
import { isZip, xlsxSheet } from './xlsx';

export type { Sheet };

export interface ReadState {
  state: State;
  mapping: Mapping;
  /** How the file was read, where that was not obvious. */
  notes: string[];
}

/** The format is told from the bytes, since extensions are often wrong. */
export async function sheetFrom(name: string, bytes: Buffer): Promise<Sheet> {
  if (isNpy(bytes)) return npySheet(name, bytes);
  if (isZip(bytes)) return xlsxSheet(name, bytes);
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0')
    refuseTable(name, 'this is an old .xls or a locked workbook. Save it as .xlsx or .csv, without a password.');
  if (bytes.toString('latin1', 0, 6) === 'MATLAB')
    refuseTable(name, 'this is a .mat file. Write it with writematrix([x v], "state.csv").');
  return textSheet(name, decodeText(bytes, `${FIELD}: ${name}`));
}

export function loadSheet(path: string): Promise<Sheet> {
  return sheetFrom(basename(path), readUserFile(path, `${FIELD}: ${path}`));
}

function describe(layout: Layout, mapping: Mapping, guessed: boolean): string[] {
  const { id, time, x, v, fields } = mapping;
  const names = layout.madeUp ? undefined : layout.names;
  const list = (columns: number[]): string =>
    columns.map((column) => names?.[column] || `column ${column + 1}`).join(', ');
  const used = new Set([id, time, ...readColumnsOf(mapping)]);
  const unused = Array.from({ length: layout.width }, (_, k) => k).filter(
    (column) => !used.has(column) && names?.[column] !== '',
  );
  const roles = [
    ...(fields?.map(({ field, columns }) => columns.length && `${field.name} from ${list(columns)}`) ?? [
      `positions from ${list(x)}`,
      v.length && `velocities from ${list(v)}`,
    ]),
    time !== undefined && `frames from ${list([time])}`,
    id !== undefined && `individuals from ${list([id])}`,
  ]
    .filter(Boolean)
    .join('; ');
  if (!guessed || (names && !unused.length && time === undefined)) return [];
  return [
    names
      ? `read ${roles}.${unused.length ? ` Not used: ${list(unused.slice(0, 12))}.` : ''}`
      : `no column is named, so took ${roles}.`,
  ];
}

function everyRow(name: string, layout: Layout, mapping: Mapping, values: Values, reading: Reading): number[][] {
  const { id } = mapping;
  if (reading.frame !== undefined)
    refuse(
      'initial.frame',
      `${reading.frame} picks a frame, but ${name} has no frame column. Name one in initial.columns.time, or remove initial.frame.`,
    );
  const seen = new Map<string, number>();
  for (const { line, cells } of id === undefined ? [] : layout.rows) {
    const individual = String(cells[id as number] ?? '');
    if (individual && seen.has(individual))
      ask(
        name,
        `rows ${seen.get(individual)} and ${line} both have ${quote(individual)} in ${columnText(layout, id as number)}, but no column is known as the frame. Remove one, or name the frame's column`,
      );
    seen.set(individual, line);
  }
  const columns = readColumnsOf(mapping);
  return layout.rows.map((row) => columns.map((column) => values.required(row, column)));
}

/** Without `wanted`, for the built-in model. */
export function readState(sheet: Sheet, reading: Reading, wanted?: Wanted): ReadState {
  const { name } = sheet;
  const layout = findLayout(sheet, reading.columns, wanted?.fields);
  const mapping = wanted
    ? mapFieldColumns(name, layout, wanted, reading.columns)
    : mapColumns(name, layout, reading.columns);
  const { id, time, v, fields } = mapping;
  const values = new Values(sheet, layout, [...readColumnsOf(mapping), ...(time === undefined ? [] : [time])]);
  const { particles, taken, notes } =
    time === undefined
      ? { particles: everyRow(name, layout, mapping, values, reading), taken: layout.rows, notes: [] }
      : stateAtFrame(name, layout, { ...mapping, time }, values, reading);
  if (particles.length < 2)
    refuseTable(
      name,
      `it has ${plural(particles.length, 'row')} of data, and a flock needs two particles. Add a row for each.`,
    );
  if (particles.length > LIMITS.particles)
    refuseTable(
      name,
      `it has ${count(particles.length)} particles, and the limit is ${count(LIMITS.particles)}. Keep fewer rows.`,
    );
  if (particles.some((row) => !row.every(Number.isFinite)))
    refuseTable(name, 'a velocity found from differences is too large for float64. Rescale the data.');
  const unusedRate =
    !takesDifferences(mapping) && (reading.frameRate ?? 1) !== 1
      ? [
          `frameRate ${reading.frameRate} is not used, because ${v.length ? 'the file has velocities' : 'no velocities are found from differences'}.`,
        ]
      : [];
  // Names that only count the rows say nothing.
  const ids =
    id === undefined
      ? undefined
      : taken.map((row) => (isMissing(row.cells[id]) ? `row ${row.line}` : idOf(row, id, values)));
  const shapes = fields?.map(({ field }) => field) ?? FLOCK_FIELDS;
  const lacking = wanted?.fields.filter((field) => !shapes.includes(field)).map((field) => field.name) ?? [];
  const dimension = fields
    ? (fields.find(({ field }) => field.vector)?.columns.length ?? wanted?.dimension ?? 1)
    : mapping.x.length;
  return {
    state: {
      ...stateFromRows(particles, shapes, dimension),
      ...(ids?.some((each, i) => each !== String(i + 1)) && { ids }),
    },
    mapping,
    notes: [
      ...sheet.notes,
      ...layout.notes,
      ...describe(layout, mapping, !reading.columns?.x),
      ...notes,
      ...unusedRate,
      ...(lacking.length ? [`it has no column for ${lacking.join(', ')}, so the model's initial value is used.`] : []),
    ],
  };
}

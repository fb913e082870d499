// Reads an initial state: sheets become one tidy table, its columns are named, and a frame is taken.
import {
  FLOCK_FIELDS,
  LIMITS,
  count,
  listed,
  namesText,
  plural,
  quote,
  refuse,
  stateFromRows,
  type Reading,
  type State,
  type Wanted,
} from '../../../engine';
import { ask, mapColumns, readColumnsOf, takesDifferences, type Mapping } from './columns';
import { strideOf } from './examples';
import { projectDegrees } from './geography';
import { columnText, type Layout } from './layout';
import { mapFieldColumns } from './model-columns';
import { isMissing } from './sheets/numbers';
import { refuseTable, type Sheet } from './sheets/sheet';
import { tidyOf } from './tidy';
import { idOf, stateAtFrame } from './tracks';
import { Values } from './values';
import type { TableReading } from './wide';

export { loadSheet, sheetFrom } from './sheets';

export interface ReadState {
  state: State;
  mapping: Mapping;
  /** How the file was read, where that was not obvious. */
  notes: string[];
}

function describe(layout: Layout, mapping: Mapping, guessed: boolean): string[] {
  const { id, time, x, v, fields } = mapping;
  const names = layout.madeUp ? undefined : layout.names;
  const list = (columns: number[], most = Infinity): string =>
    listed(
      columns.map((column) => names?.[column] || `column ${column + 1}`),
      most,
      ', ',
    );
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
      ? `read ${roles}.${unused.length ? ` Not used: ${list(unused, 12)}.` : ''}`
      : `no column is named, so took ${roles}.${layout.width > 4 ? ' If a row is a frame, set initial.layout to "wide".' : ''}`,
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
        layout,
        `rows ${seen.get(individual)} and ${line} both have ${quote(individual)} in ${columnText(layout, id as number)}, but no column is known as the frame. Remove one, or name the frame's column`,
      );
    seen.set(individual, line);
  }
  const columns = readColumnsOf(mapping);
  return layout.rows.map((row) => columns.map((column) => values.required(row, column)));
}

/** Without `wanted`, for the built-in model. */
export function readState(source: Sheet | Sheet[], reading: TableReading, wanted?: Wanted): ReadState {
  const sheets = [source].flat();
  const sheet = { ...sheets[0], name: namesText(sheets.map((each) => each.name)) };
  const { name } = sheet;
  const { layout, columns, wide } = tidyOf(sheets, reading, wanted?.fields);
  const mapping = wanted ? mapFieldColumns(name, layout, wanted, columns) : mapColumns(name, layout, columns);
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
  const read = readColumnsOf(mapping);
  const projected = projectDegrees(
    name,
    layout,
    mapping.x,
    particles,
    read.indexOf(mapping.x[0]),
    takesDifferences(mapping) ? read.length : undefined,
  );
  const isSwapped =
    id !== undefined &&
    time !== undefined &&
    columns?.id &&
    10 * strideOf(layout, time, id, mapping.x) < strideOf(layout, id, time, mapping.x);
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
      ...layout.notes,
      ...describe(layout, mapping, !reading.columns?.x && !wide && !sheet.frames),
      ...(isSwapped
        ? ['the individuals jump far between frames, and would not with id and time swapped. Check initial.columns.']
        : []),
      ...notes,
      ...projected,
      ...unusedRate,
      ...(lacking.length ? [`it has no column for ${lacking.join(', ')}, so the model's initial value is used.`] : []),
    ],
  };
}

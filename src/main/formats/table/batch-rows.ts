// From a table's rows, in any order, to batches in the order that they are advanced.
import { LIMITS, count, listed, quote, type ReadBatches } from '../../../engine';
import { isNumber, readNumber } from './sheets/numbers';
import { refuseTable, type Cell, type Row } from './sheets/sheet';
import { resplit } from './sheets/text';

const NEEDED = ['period', 'batch', 'particle'];

/** An export has them. A list is for one case, so each may have only one value. */
const LABELS = ['case', 'experiment'];

const KNOWN = ['replicate', ...NEEDED, ...LABELS];
const LARGEST = 2 ** 31 - 1;

/** A row is kept as its replicate, period, batch, particle and line. */
const [REPLICATE, PERIOD, BATCH, PARTICLE, LINE, WIDTH] = [0, 1, 2, 3, 4, 5];

export function checkListLength(name: string, length: number): void {
  if (length > LIMITS.listedMembers)
    refuseTable(
      name,
      `it lists more than ${count(LIMITS.listedMembers)} members of batches. Keep fewer replicates or periods.`,
    );
}

const namesIn = (cells: Cell[]): string[] => cells.map((cell) => String(cell).trim().toLowerCase());
const isHeader = (names: string[]): boolean => NEEDED.every((each) => names.includes(each));

/** The header is the first row, or a comment above it, as numpy.savetxt writes it. */
function headerOf(name: string, comments: Row[], first: Row): { names: string[]; isRow: boolean } {
  const own = namesIn(first.cells);
  const lines = [...(own.length === 1 ? [first] : []), ...comments];
  const names = [own, ...lines.flatMap(({ cells }) => resplit(String(cells[0])).map(namesIn))].find(isHeader);
  if (!names)
    refuseTable(
      name,
      `row ${first.line} has no column named ${NEEDED.filter((each) => !own.includes(each)).join(' or ')}. Begin the table with the header period,batch,particle, and add replicate if it has several.`,
    );
  const twice = KNOWN.find((each) => names.indexOf(each) !== names.lastIndexOf(each));
  if (twice) refuseTable(name, `two columns are named ${twice}. Keep one.`);
  return { names, isRow: !first.cells.some(isNumber) };
}

function gather(name: string, comments: Row[], rows: Iterable<Row>): { table: Int32Array; unused: string[] } {
  let [table, length] = [new Int32Array(1024 * WIDTH), 0];
  let header: ReturnType<typeof headerOf> | undefined;
  let columns: number[] = [];
  let first: Row | undefined;
  for (const row of rows) {
    const { line, cells } = row;
    // Titles stand above the header.
    if (
      !header &&
      line < 20 &&
      !cells.some(isNumber) &&
      !resplit(cells.join(',')).some((names) => namesIn(names).includes('period'))
    )
      continue;
    if (!header) {
      const { names, isRow } = (header = headerOf(name, comments, row));
      columns = KNOWN.map((each) => names.indexOf(each));
      if (isRow) continue;
    }
    if (cells.length > header.names.length)
      refuseTable(
        name,
        `row ${line} has ${cells.length} cells, and the header ${header.names.length}. Give every column a name.`,
      );
    checkListLength(name, length / WIDTH + 1);
    if (length === table.length) {
      const larger = new Int32Array(2 * length);
      larger.set(table);
      table = larger;
    }
    for (let k = REPLICATE; k <= PARTICLE; k++) {
      const cell = columns[k] < 0 ? 1 : cells[columns[k]];
      const value = readNumber(cell, '.');
      const least = k === REPLICATE || k === BATCH ? 0 : 1;
      if (!Number.isInteger(value) || value < least || value > LARGEST)
        refuseTable(
          name,
          `row ${line}: ${quote(cell ?? '')} is not the number of a ${KNOWN[k]}. A table counts in whole numbers from 1.`,
        );
      table[length++] = value;
    }
    table[length++] = line;
    first ??= row;
    for (let k = PARTICLE + 1; k < KNOWN.length; k++)
      if (columns[k] >= 0 && cells[columns[k]] !== first.cells[columns[k]])
        refuseTable(
          name,
          `row ${line} is of ${KNOWN[k]} ${quote(cells[columns[k]] ?? '')}, and row ${first.line} of ${quote(first.cells[columns[k]] ?? '')}. Export one at a time, with --case.`,
        );
  }
  if (!length) refuseTable(name, 'it lists no batches. Add a row for each member of each batch.');
  return {
    table: table.subarray(0, length),
    unused: header?.names.filter((each) => each && !KNOWN.includes(each)) ?? [],
  };
}

/** Where each row begins in the table, by replicate, period and batch, and then as they stand. */
function inOrder(table: Int32Array): Int32Array {
  const order = new Int32Array(table.length / WIDTH).map((_, k) => k * WIDTH);
  const compare = (a: number, b: number): number =>
    table[a] - table[b] || table[a + PERIOD] - table[b + PERIOD] || table[a + BATCH] - table[b + BATCH] || a - b;
  return order.every((at, k) => !k || compare(order[k - 1], at) < 0) ? order : order.sort(compare);
}

export function batchesFromRows(name: string, comments: Row[], rows: Iterable<Row>): ReadBatches & { notes: string[] } {
  const { table, unused } = gather(name, comments, rows);
  const order = inOrder(table);
  const [batchStarts, periodStarts, replicateStarts, replicates]: number[][] = [[], [], [], []];
  order.forEach((at, k) => {
    const differs = (column: number): boolean => !k || table[at + column] !== table[order[k - 1] + column];
    if (differs(REPLICATE)) {
      replicateStarts.push(periodStarts.length);
      replicates.push(table[at]);
    }
    const isNewPeriod = differs(REPLICATE) || differs(PERIOD);
    if (isNewPeriod) {
      const expected = periodStarts.push(batchStarts.length) - (replicateStarts.at(-1) as number);
      if (table[at + PERIOD] !== expected)
        refuseTable(
          name,
          `row ${table[at + LINE]} is of period ${table[at + PERIOD]}, and its replicate has no period ${expected}. List every period, from 1.`,
        );
    }
    if (isNewPeriod || differs(BATCH)) batchStarts.push(k);
  });
  const ended = (starts: number[], end: number): Int32Array => Int32Array.from(starts.concat(end));
  const isRenumbered = replicates.length > 1 && replicates.some((label, k) => label !== k + 1);
  return {
    members: order.map((at) => table[at + PARTICLE] - 1),
    batchStarts: ended(batchStarts, order.length),
    periodStarts: ended(periodStarts, batchStarts.length),
    replicateStarts: ended(replicateStarts, periodStarts.length),
    base: 1,
    placeOf(k) {
      const [replicate, period, batch, , line] = table.subarray(order[k]);
      return `row ${line} (${replicates.length > 1 ? `replicate ${replicate}, ` : ''}period ${period}, batch ${batch})`;
    },
    notes: [
      ...(unused.length ? [`not used: ${listed(unused, 12, ', ')}.`] : []),
      ...(isRenumbered
        ? [`its replicates ${replicates[0]} to ${replicates.at(-1)} are run as 1 to ${replicates.length}.`]
        : []),
    ],
  };
}

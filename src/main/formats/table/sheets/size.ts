// A few packed kilobytes can stand for more rows than memory holds, so a table is measured before it is split.
import { LIMITS, count } from '../../../../engine';
import { refuseTable } from './sheet';

const KEEP_LESS = 'Keep only the rows and columns you need.';

export function checkSize(name: string, rows: number, cells: number, widest = cells / rows): void {
  if (rows > LIMITS.tableRows)
    refuseTable(name, `it has ${count(rows)} rows, and the limit is ${count(LIMITS.tableRows)}. ${KEEP_LESS}`);
  if (widest > LIMITS.cellsInRow)
    refuseTable(name, `a row has ${count(widest)} cells, and the limit is ${count(LIMITS.cellsInRow)}. ${KEEP_LESS}`);
  if (cells > LIMITS.tableCells)
    refuseTable(name, `it has ${count(cells)} cells, and the limit is ${count(LIMITS.tableCells)}. ${KEEP_LESS}`);
}

const [FEED, RETURN, SPACE] = Buffer.from('\n\r ');
const IS_SEPARATOR = new Uint8Array(256);
for (const code of Buffer.from('\t;,| ')) IS_SEPARATOR[code] = 1;

/** No cell of a table is near this long. */
const LONGEST_ROW = 5e7;

/** The separator is not known yet, so the commonest counts. A run of spaces is one. */
export function checkTextSize(name: string, bytes: Uint8Array): void {
  const seen = new Int32Array(256);
  let widest = 0;
  let inRow = 0;
  let rowStart = 0;
  const endRow = (at: number): void => {
    if (at - rowStart > LONGEST_ROW && inRow <= LIMITS.cellsInRow)
      refuseTable(name, `a row is longer than ${count(LONGEST_ROW)} characters. Put each row on a line of its own.`);
    if (inRow > widest) widest = inRow;
    inRow = 0;
    rowStart = at;
  };
  for (let at = 0; at < bytes.length; at++) {
    const code = bytes[at];
    if (code === FEED || code === RETURN) {
      seen[code]++;
      endRow(at);
    } else if (IS_SEPARATOR[code] && (code !== SPACE || !IS_SEPARATOR[bytes[at - 1]])) {
      seen[code]++;
      inRow++;
    }
  }
  endRow(bytes.length);
  const rows = Math.max(1, seen[FEED], seen[RETURN] > 2 * seen[FEED] ? seen[RETURN] : 0);
  checkSize(name, rows, rows + Math.max(...seen.filter((_, code) => IS_SEPARATOR[code])), widest + 1);
}

/** From the addresses of its cells and rows, since the reader fills in all that lies between. */
export function checkWorkbookSize(name: string, sheets: Buffer[]): void {
  let cells = 0;
  for (const sheet of sheets) {
    let rows = 0;
    let columns = 1;
    for (const [, letters, digits] of sheet.toString('latin1').matchAll(/\sr=["']([A-Z]{0,9})(\d+)["']/g)) {
      rows = Math.max(rows, Number(digits));
      let column = 0;
      for (let k = 0; k < letters.length; k++) column = 26 * column + letters.charCodeAt(k) - 64;
      columns = Math.max(columns, column);
    }
    if ((cells += rows * columns) > LIMITS.workbookCells)
      refuseTable(
        name,
        `its cells reach over ${count(rows)} rows and ${count(columns)} columns, and the limit is ${count(LIMITS.workbookCells)} cells in a workbook, empty ones included. Delete stray cells far from the table, or save it as .csv.`,
      );
  }
}

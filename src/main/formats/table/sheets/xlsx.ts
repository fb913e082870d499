// Excel's workbooks.
import { quote } from '../../../../engine';
import { isNumber } from './numbers';
import { refuseBroken } from './packed';
import { refuseTable, trimmed, type Cell, type Row, type Sheet } from './sheet';
import { checkWorkbookSize } from './size';

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  return value instanceof Date ? (value.toJSON() ?? 'a date') : String(value ?? '').trim();
}

export async function xlsxSheet(name: string, parts: Record<string, Buffer>): Promise<Sheet> {
  checkWorkbookSize(name, Object.values(parts));
  const { default: readWorkbook } = await import('read-excel-file/node');
  const { zipSync } = await import('fflate');
  // A fresh archive, since the reader would wait for ever on a damaged one, or misread it.
  const archive = Buffer.from(zipSync(parts, { level: 0 }));
  const broken = (): never => refuseBroken(name);
  const sheets = (await readWorkbook(archive).catch(broken)).map(({ sheet, data }) => ({
    title: sheet,
    rows: data
      .map((cells, index): Row => ({ line: index + 1, cells: trimmed(cells.map(cellOf)) }))
      .filter(({ cells }) => cells.length),
  }));
  const tables = sheets.filter(
    ({ rows }) => rows.filter(({ cells }) => cells.filter(isNumber).length >= 2).length >= 2,
  );
  if (tables.length > 1)
    refuseTable(
      name,
      `the sheets ${tables.map(({ title }) => quote(title)).join(' and ')} each hold a table. Save the one you mean in a file of its own.`,
    );
  const { rows, title } = tables[0] ?? sheets[0] ?? broken();
  const isComment = ({ cells: [first] }: Row): boolean => typeof first === 'string' && /^(#\s|%)/.test(first);
  return {
    name,
    rows: rows.filter((row) => !isComment(row)),
    comments: rows
      .filter(isComment)
      .map(({ line, cells }) => ({ line, cells: [cells.join('\t').replace(/^[#%]+\s*/, '')] })),
    notes: sheets.length > 1 ? [`read the sheet ${quote(title)}.`] : [],
  };
}

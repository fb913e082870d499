// Excel's workbooks.
import { quote } from '../../../../engine';
import { isNumber } from './numbers';
import { refuseBroken, unzipped } from './packed';
import { refuseTable, trimmed, type Cell, type Row, type Sheet } from './sheet';
import { checkWorkbookSize } from './size';

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  return value instanceof Date ? (value.toJSON() ?? 'a date') : String(value ?? '').trim();
}

export async function xlsxSheet(name: string, bytes: Buffer): Promise<Sheet> {
  // The reader checks neither sizes nor checksums.
  checkWorkbookSize(name, Object.values(await unzipped(name, bytes, /\.(xml|rels)$/)));
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const broken = (): never => refuseBroken(name);
  const sheets = (await readWorkbook(new Uint8Array(bytes).buffer).catch(broken)).map(({ sheet, data }) => ({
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

import { crc32 } from 'node:zlib';
import { LIMITS, bytesText, quote } from '../../../engine';
import { isNumber } from './numbers';
import { refuseTable, trimmed, type Cell, type Row, type Sheet } from './sheet';

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  return value instanceof Date ? (value.toJSON() ?? 'a date') : String(value ?? '').trim();
}

function refuseBroken(name: string): never {
  return refuseTable(name, 'this is not a readable .xlsx workbook. Save it again as .xlsx, .csv or .npy.');
}

/** The workbook's XML in a fresh archive. The reader would wait for ever on a damaged one, or misread it. */
async function repacked(name: string, bytes: Buffer): Promise<Buffer> {
  const { unzipSync, zipSync } = await import('fflate');
  let unpacked = 0;
  let archive: Uint8Array | undefined;
  try {
    const parts = unzipSync(bytes, {
      filter: (part) => /\.(xml|rels)$/.test(part.name) && (unpacked += part.originalSize) <= LIMITS.fileBytes,
    });
    // fflate checks no checksum, but a sound part's is written in the archive.
    const isSound = (part: Uint8Array): boolean => bytes.includes(Buffer.from(Uint32Array.of(crc32(part)).buffer));
    if (Object.values(parts).every(isSound)) archive = zipSync(parts, { level: 0 });
  } catch {
    // Refused below.
  }
  if (unpacked > LIMITS.fileBytes)
    refuseTable(
      name,
      `it unpacks to ${bytesText(unpacked)}, and the limit is ${bytesText(LIMITS.fileBytes)}. Keep only the rows and columns you need.`,
    );
  return archive ? Buffer.from(archive) : refuseBroken(name);
}

export async function xlsxSheet(name: string, bytes: Buffer): Promise<Sheet> {
  const { default: readWorkbook } = await import('read-excel-file/node');
  const broken = (): never => refuseBroken(name);
  const sheets = (await readWorkbook(await repacked(name, bytes)).catch(broken)).map(({ sheet, data }) => ({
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

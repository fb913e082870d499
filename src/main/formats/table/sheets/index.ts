// From a file's bytes to its rows. The format is told from the bytes, since endings are often wrong.
import { basename } from 'node:path';
import { decodeText, readUserFile } from '../../../system/read';
import { isLammps, lammpsSheet } from './lammps';
import { PICKLE, isNpy, npySheet } from './npy';
import { npzSheet } from './npz';
import { gunzipped, isGzip, isZip, unzipped } from './packed';
import { FIELD, refuseTable, type Sheet } from './sheet';
import { checkTextSize } from './size';
import { textSheet } from './text';
import { xlsxSheet } from './xlsx';
import { isXyz, xyzSheet } from './xyz';

const FOREIGN: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'this is an old .xls or a locked workbook. Save it as .xlsx or .csv, without a password'],
  [/^MATLAB/, 'this is a .mat file. Write it with writematrix([x v], "state.csv")'],
  [/^\x89HDF/, 'this is an HDF5 file. Export it as CSV, or save its array with numpy.save'],
  [/^PAR1/, 'this is a Parquet file. Write it with to_csv'],
  [/^(BZh\d|\xfd7zXZ|\(\xb5\/\xfd)/, 'it is packed with bzip2, xz or zstd. Unpack it, or use gzip'],
];

async function zipSheet(name: string, bytes: Buffer): Promise<Sheet> {
  const arrays = await unzipped(name, bytes, /\.npy$/);
  return Object.keys(arrays).length ? npzSheet(name, arrays) : xlsxSheet(name, bytes);
}

export async function sheetFrom(name: string, packed: Buffer): Promise<Sheet> {
  const bytes = isGzip(packed) ? gunzipped(name, packed) : packed;
  if (isNpy(bytes)) return npySheet(name, bytes);
  if (isZip(bytes)) return zipSheet(name, bytes);
  if (bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 5) refuseTable(name, `${PICKLE}.`);
  const foreign = FOREIGN.find(([start]) => start.test(bytes.toString('latin1', 0, 8)));
  if (foreign) refuseTable(name, `${foreign[1]}.`);
  checkTextSize(name, bytes);
  const text = decodeText(bytes, `${FIELD}: ${name}`);
  if (isLammps(text)) return lammpsSheet(name, text);
  return isXyz(text) ? xyzSheet(name, text) : textSheet(name, text);
}

export function loadSheet(path: string): Promise<Sheet> {
  return sheetFrom(basename(path), readUserFile(path, `${FIELD}: ${path}`));
}

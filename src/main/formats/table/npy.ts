// NumPy's .npy: a matrix of numbers, or a list of records with named fields.
import { quote } from '../../../engine';
import { refuseTable, type Row, type Sheet } from './sheet';

type Reader = (view: DataView, at: number, little: boolean) => number;

const READERS: Record<string, Reader> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
};

const ADVICE = 'Save it with numpy.save(file, numpy.hstack([x, v]).astype(float)), a row per particle.';

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 6) === '\x93NUMPY';
}

interface Header {
  /** Where the numbers begin. */
  start: number;
  shape: number[];
  description: string;
  byColumns: boolean;
}

type Fail = (problem: string) => never;

function headerOf(bytes: Buffer, fail: Fail): Header {
  if (bytes.length < 12) fail('the file is cut off');
  const lengthBytes = bytes[6] === 1 ? 2 : 4;
  const start = 8 + lengthBytes + bytes.readUIntLE(8, lengthBytes);
  const header = bytes.toString('utf8', 8 + lengthBytes, Math.min(start, 65_536));
  const shape = /'shape': *\(([\d, L]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const description = /'descr': *('[^']*'|\[.*\])/.exec(header)?.[1] ?? fail('its header is damaged');
  return { start, shape, description, byColumns: /'fortran_order': *True/.test(header) };
}

function typeOf(type: string, fail: Fail): { read: Reader; little: boolean; size: number } {
  if (!Object.hasOwn(READERS, type.slice(1))) fail(`its type ${quote(type)} is not a real or whole number`);
  return { read: READERS[type.slice(1)], little: type[0] !== '>', size: Number(type.slice(2)) };
}

function viewOf(bytes: Buffer, start: number, length: number, fail: Fail): DataView {
  if (start + length > bytes.length) fail('the file is cut off');
  if (start + length < bytes.length) fail('more follows its first array');
  return new DataView(bytes.buffer, bytes.byteOffset + start);
}

/** An array of any shape, with its numbers by their place in C's order. Undefined for a list of records. */
export function npyArray(bytes: Buffer, fail: Fail): { shape: number[]; at(index: number): number } | undefined {
  const { start, shape, description, byColumns } = headerOf(bytes, fail);
  if (description.startsWith('[')) return undefined;
  const { read, little, size } = typeOf(description.slice(1, -1), fail);
  const view = viewOf(
    bytes,
    start,
    shape.reduce((product, length) => product * length, size),
    fail,
  );
  const transposed = (index: number): number => {
    let place = 0;
    for (let k = shape.length - 1; k >= 0; index = Math.floor(index / shape[k--]))
      place = place * shape[k] + (index % shape[k]);
    return place;
  };
  return { shape, at: (index) => read(view, size * (byColumns ? transposed(index) : index), little) };
}

export function npySheet(name: string, bytes: Buffer): Sheet {
  const fail = (problem: string): never => refuseTable(name, `${problem}. ${ADVICE}`);
  const { start, shape, description, ...order } = headerOf(bytes, fail);
  const fields = [...description.matchAll(/\('([^']*)', *'([^']*)'(.)/g)];
  if (shape.length !== (fields.length ? 1 : 2)) fail(`it holds an array of shape (${shape.join(', ')}), not a table`);
  if (fields.some((field) => field[3] !== ')')) fail('a field of its records is itself an array');
  const [height, width = fields.length] = shape;
  if (height * width > bytes.length || !height || !width)
    fail(height && width ? 'the file is cut off' : 'the array is empty');

  let rowBytes = 0;
  const columns = Array.from({ length: width }, (_, column) => {
    const type = typeOf(fields[column]?.[2] ?? description.slice(1, -1), fail);
    return { ...type, offset: (rowBytes += type.size) - type.size };
  });
  const byColumns = order.byColumns && !fields.length;
  const view = viewOf(bytes, start, height * rowBytes, fail);
  const rows = Array.from({ length: height }, (_, i): Row => ({
    line: i + 1,
    cells: columns.map(({ read, little, size, offset }) =>
      read(view, byColumns ? offset * height + i * size : i * rowBytes + offset, little),
    ),
  }));
  return {
    name,
    rows: fields.length ? [{ line: 0, cells: fields.map((field) => field[1]) }, ...rows] : rows,
    comments: [],
    notes: [],
  };
}

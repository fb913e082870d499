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

export function npySheet(name: string, bytes: Buffer): Sheet {
  const fail = (problem: string): never => refuseTable(name, `${problem}. ${ADVICE}`);
  if (bytes.length < 12) fail('the file is cut off');
  const lengthBytes = bytes[6] === 1 ? 2 : 4;
  const start = 8 + lengthBytes + bytes.readUIntLE(8, lengthBytes);
  const header = bytes.toString('utf8', 8 + lengthBytes, Math.min(start, 65_536));
  const shape = /'shape': *\(([\d, L]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const description = /'descr': *('[^']*'|\[.*\])/.exec(header)?.[1] ?? fail('its header is damaged');
  const fields = [...description.matchAll(/\('([^']*)', *'([^']*)'(.)/g)];
  if (shape.length !== (fields.length ? 1 : 2)) fail(`it holds an array of shape (${shape.join(', ')}), not a table`);
  if (fields.some((field) => field[3] !== ')')) fail('a field of its records is itself an array');
  const [height, width = fields.length] = shape;
  if (height * width > bytes.length || !height || !width)
    fail(height && width ? 'the file is cut off' : 'the array is empty');

  let rowBytes = 0;
  const columns = Array.from({ length: width }, (_, column) => {
    const type = fields[column]?.[2] ?? description.slice(1, -1);
    if (!Object.hasOwn(READERS, type.slice(1))) fail(`its type ${quote(type)} is not a real or whole number`);
    const size = Number(type.slice(2));
    return { read: READERS[type.slice(1)], little: type[0] !== '>', size, offset: (rowBytes += size) - size };
  });
  if (start + height * rowBytes > bytes.length) fail('the file is cut off');
  if (start + height * rowBytes < bytes.length) fail('more follows its first array');

  const byColumns = /'fortran_order': *True/.test(header) && !fields.length;
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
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

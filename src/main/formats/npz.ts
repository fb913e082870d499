// NumPy's .npz: a zip of .npy files, written as the numbers come.
import { Zip, ZipPassThrough } from 'fflate';
import { bytesText, refuse } from '../../engine';

/** Beyond this a zip needs its 64-bit form. */
const MOST_BYTES = 4e9;
const PIECE = 1 << 17;

export interface NamedArray {
  name: string;
  shape: number[];
  type: '<f8' | '<i4' | `<U${number}`;
  /** In C order. */
  pieces(): Iterable<ArrayLike<number>>;
}

/** Whole numbers, other numbers, or else text. NumPy reads all three without a pickle. */
export function listArray(name: string, values: readonly unknown[], whole = false): NamedArray {
  const shape = [values.length];
  if (values.every((value) => typeof value === 'number' || value === undefined))
    return { name, shape, type: whole ? '<i4' : '<f8', pieces: () => [values.map((value) => value ?? NaN)] };
  const texts = values.map((value) => [...(typeof value === 'string' ? value : (JSON.stringify(value) ?? ''))]);
  const width = texts.reduce((most, { length }) => Math.max(most, length), 1);
  const padded = (letters: string[]): number[] =>
    Array.from({ length: width }, (_, k) => letters[k]?.codePointAt(0) ?? 0);
  return { name, shape, type: `<U${width}`, pieces: () => Iterator.from(texts).map(padded) };
}

function headerOf({ type, shape }: NamedArray): Buffer {
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  const padded = `${text.padEnd(Math.ceil((text.length + 11) / 64) * 64 - 11)}\n`;
  return Buffer.from(
    `\x93NUMPY\x01\x00${String.fromCharCode(padded.length & 255, padded.length >> 8)}${padded}`,
    'latin1',
  );
}

function* bytesOf(array: NamedArray): Generator<Uint8Array> {
  yield headerOf(array);
  const fresh = (): Float64Array | Int32Array => new (array.type === '<f8' ? Float64Array : Int32Array)(PIECE);
  let [held, used] = [fresh(), 0];
  for (const piece of array.pieces()) {
    for (let k = 0; k < piece.length; k++) {
      held[used++] = piece[k];
      if (used < PIECE) continue;
      yield new Uint8Array(held.buffer);
      [held, used] = [fresh(), 0];
    }
  }
  yield new Uint8Array(held.buffer, 0, used * held.BYTES_PER_ELEMENT);
}

/** A name that is taken gets an underscore. */
export function* npzChunks(arrays: NamedArray[]): Generator<Uint8Array> {
  const bytes = arrays.reduce((sum, { shape }) => sum + shape.reduce((product, length) => product * length, 8), 0);
  if (bytes > MOST_BYTES)
    refuse(
      'out',
      `the arrays take ${bytesText(bytes)}, and an .npz may have ${bytesText(MOST_BYTES)}. Choose with --case, --at or --replicate.`,
    );
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const names = new Set<string>();
  for (const array of arrays) {
    let { name } = array;
    while (names.has(name)) name += '_';
    names.add(name);
    const file = new ZipPassThrough(`${name}.npy`);
    zip.add(file);
    for (const chunk of bytesOf(array)) {
      file.push(chunk);
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

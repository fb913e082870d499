// NumPy's .npz: a zip of .npy files, written as the numbers come.
import { Zip, ZipPassThrough } from 'fflate';
import { bytesText, refuse } from '../../engine';
import type { NamedArray } from './arrays';

/** Beyond this a zip needs its 64-bit form. */
const MOST_BYTES = 4e9;
const PIECE = 1 << 17;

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

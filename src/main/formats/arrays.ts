// A table on its way to .npz, as arrays that come in pieces.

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

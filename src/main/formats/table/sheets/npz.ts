// NumPy's .npz: arrays named after the fields.
import { fileName, listed, refuse, unlessRefused } from '../../../../engine';
import { arraysSheet, type NumberArray } from './arrays';
import { npyArray, npySheet } from './npy';
import { refuseTable, type Sheet } from './sheet';

export function npzSheet(name: string, parts: Record<string, Buffer>): Sheet {
  const entries = Object.entries(parts).map(([file, bytes]): [string, Buffer] => [
    fileName(file).replace(/\.npy$/, ''),
    bytes,
  ]);
  if (entries.length === 1 && /^arr_0$/.test(entries[0][0])) return npySheet(name, entries[0][1]);
  const arrays = new Map<string, NumberArray>();
  const problems: string[] = [];
  for (const [stem, bytes] of entries) {
    const array = unlessRefused(() =>
      npyArray(bytes, (problem) => (problems.push(`${stem}: ${problem}`), refuse('', ''))),
    );
    // An export of one run has an axis for its replicate.
    if (array?.shape.length)
      arrays.set(
        stem,
        array.shape.length === 4 && array.shape[0] === 1 ? { ...array, shape: array.shape.slice(1) } : array,
      );
  }
  if (!arrays.size && entries.length === 1) return npySheet(name, entries[0][1]);
  if (!arrays.size)
    refuseTable(name, `it holds no array of numbers. ${problems[0] ?? 'Save it with numpy.savez(file, x=x, v=v)'}.`);
  const hasFrames = [...arrays.values()].some(({ shape }) => shape.length > 2);
  const [[first, only]] = arrays;
  // A lone array of frames holds the positions, whatever its name.
  if (arrays.size === 1 && hasFrames && first !== 'x') arrays.set('x', only).delete(first);
  const clock = hasFrames ? ['t', 'time', 'frame'].find((stem) => arrays.get(stem)?.shape.length === 1) : undefined;
  const times = arrays.get(clock ?? '');
  if (clock) arrays.delete(clock);
  const sheet = arraysSheet(name, arrays, times);
  return { ...sheet, notes: [...sheet.notes, ...(problems.length ? [`left out ${listed(problems, 3)}.`] : [])] };
}

// Exact quantiles need each recorded value across all runs, but runs come one at a time. A scratch file
// turns them round in bounded memory. Any thread may write a block of it, or read some of its columns.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { gatherColumns } from '../../engine';

export interface Scratch {
  descriptor: number;
  /** In each run. */
  values: number;
}

/** Consecutive runs, counted from 0. In the file they lie by [value][run]. */
export interface ScratchBlock {
  from: number;
  count: number;
}

/** Of the columns that are read together. */
const READ_BYTES = 2e6;

export function openScratch(beside: string, values: number): Scratch {
  const path = `${beside}-scratch-${randomUUID()}`;
  const descriptor = openSync(path, 'w+');
  // With no name, it cannot outlive a crash.
  unlinkSync(path);
  return { descriptor, values };
}

export function closeScratch({ descriptor }: Scratch): void {
  closeSync(descriptor);
}

/** `series` has runs one after another, of which the first is run `from`. */
export function writeBlock({ descriptor, values }: Scratch, from: number, series: Float64Array): ScratchBlock {
  const count = series.length / values;
  const turned = new Float64Array(series.length);
  gatherColumns(series, values, 0, values, turned, count);
  for (let done = 0; done < turned.byteLength;)
    done += writeSync(descriptor, turned, done, turned.byteLength - done, from * values * 8 + done);
  return { from, count };
}

/** Columns `first` up to `end`, each in the order of the runs. The array is reused by a later one. */
export function* readColumns(
  { descriptor, values }: Scratch,
  blocks: ScratchBlock[],
  first: number,
  end: number,
): Generator<Float64Array> {
  const runs = blocks.reduce((sum, { count }) => sum + count, 0);
  const together = Math.max(1, Math.min(end - first, Math.floor(READ_BYTES / 8 / runs)));
  const columns = new Float64Array(together * runs);
  const piece = new Float64Array(together * blocks.reduce((most, { count }) => Math.max(most, count), 0));
  for (let k = first; k < end; k += together) {
    const width = Math.min(together, end - k);
    for (const { from, count } of blocks) {
      const bytes = width * count * 8;
      if (readSync(descriptor, piece, 0, bytes, (from * values + k * count) * 8) < bytes)
        throw new Error('The scratch file beside the database came back short. Check the disk, and resume.');
      for (let c = 0; c < width; c++) columns.set(piece.subarray(c * count, (c + 1) * count), c * runs + from);
    }
    for (let c = 0; c < width; c++) yield columns.subarray(c * runs, (c + 1) * runs);
  }
}

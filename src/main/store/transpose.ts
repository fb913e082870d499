// Exact quantiles need each recorded value across all runs, but the store has runs. This turns them
// round in bounded memory, through a scratch file when they do not fit.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import type { StoredRun } from '../records';

export const BLOCK_BYTES = 48e6;

export interface Transposed {
  runs: number;
  /** Value k of every run. The array is reused by the next call. */
  column(k: number): Float64Array;
  close(): void;
}

export function transpose(
  pages: Iterable<StoredRun[]>,
  most: number,
  values: number,
  scratchBeside: string,
  blockBytes = BLOCK_BYTES,
): Transposed {
  const width = Math.max(1, Math.min(most, Math.floor(blockBytes / 8 / values)));
  const block = new Float64Array(width * values);
  let scratch: number | undefined;
  let spilled = 0;
  let held = 0;
  const close = (): void => (scratch === undefined ? undefined : closeSync(scratch));

  try {
    for (const page of pages) {
      for (const { series } of page) {
        if (held === width) {
          if (scratch === undefined) {
            const path = `${scratchBeside}-scratch-${randomUUID()}`;
            scratch = openSync(path, 'w+');
            // With no name, it cannot outlive a crash.
            unlinkSync(path);
          }
          writeFileSync(scratch, block);
          spilled++;
          held = 0;
        }
        for (let k = 0; k < values; k++) block[k * width + held] = series[k];
        held++;
      }
    }
  } catch (error) {
    close();
    throw error;
  }

  const whole = new Float64Array(spilled * width + held);
  const column = (k: number): Float64Array => {
    for (let b = 0; scratch !== undefined && b < spilled; b++)
      readSync(scratch, whole, b * width * 8, width * 8, (b * values + k) * width * 8);
    whole.set(block.subarray(k * width, k * width + held), spilled * width);
    return whole;
  };
  return { runs: whole.length, column, close };
}

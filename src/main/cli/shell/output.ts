import type { Experiment } from '../../../contract/experiments';
import { harmless, writeOut } from '../../system/write';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 };

export function print(text: string): void {
  writeOut([harmless(text), '\n']);
}

export function say(text: string): void {
  writeOut([harmless(text), '\n'], 2);
}

/** Columns of numbers are set to the right. */
export function printTable(header: string[], rows: (string | number)[][]): void {
  const lines = [header, ...rows.map((row) => row.map((cell) => String(cell).replace(/\s+/g, ' ')))];
  const widths = header.map((_, k) => lines.reduce((most, line) => Math.max(most, line[k].length), 0));
  print(
    lines
      .map((line) =>
        line
          .map((cell, k) => (typeof rows[0]?.[k] === 'number' ? cell.padStart(widths[k]) : cell.padEnd(widths[k])))
          .join('  ')
          .trimEnd(),
      )
      .join('\n'),
  );
}

/** What `--json` prints of an experiment. */
export function briefOf({ id, name, status, cases, runs, failed, seconds }: Experiment): object {
  return { id, name, status, cases, runs, failed, seconds };
}

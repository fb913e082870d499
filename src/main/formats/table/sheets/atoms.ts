// One frame's rows of atoms, as LAMMPS dumps and XYZ files both have them.
import type { Row } from './sheet';

export const wordsIn = (line: string): string[] => line.trim().split(/\s+/);

interface Block {
  block: Row[];
  /** The first row of another width. */
  misfit?: Row;
  /** Whether the file ends within it. */
  isCutOff: boolean;
}

/** `first` counts from 0. */
export function blockAt(lines: string[], first: number, atoms: number, width: number): Block {
  const block = lines
    .slice(first, first + atoms)
    .map((line, k): Row => ({ line: first + 1 + k, cells: wordsIn(line) }));
  const misfit = block.find(({ cells }) => cells.length !== width);
  return { block, misfit, isCutOff: misfit ? misfit.line === lines.length : block.length < atoms };
}

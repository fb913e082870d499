// A table file as rows of cells, before anything is known of what they mean.
import { refuse } from '../../../engine';

export const FIELD = 'initial.file';

export type Cell = string | number;

export interface Row {
  /** As the user's editor counts, from 1. */
  line: number;
  cells: Cell[];
}

export interface Sheet {
  /** The file's name, for messages. */
  name: string;
  /** Without empty rows and comments. */
  rows: Row[];
  /** The comments above the data, any of which may be the header. */
  comments: Row[];
  separator?: string;
  notes: string[];
}

export function refuseTable(name: string, message: string): never {
  return refuse(FIELD, `${name}: ${message}`);
}

/** Without the empty cells at the end. */
export function trimmed<T extends Cell>(cells: T[]): T[] {
  const end = cells.findLastIndex((cell) => cell !== '') + 1;
  return end === cells.length ? cells : cells.slice(0, end);
}

// Single runs and their tables.
import type { Parameters, State } from '../engine';

export interface RunName {
  experiment: number;
  case: number;
  replicate: number;
}

export const TABLES = ['summary', 'runs', 'states', 'batches'] as const;

export interface TableRequest {
  experiment: number;
  table: (typeof TABLES)[number];
  /** Every case if left out, except for `states` and `batches`, which then take the first. */
  case?: number;
  replicate?: number;
  at?: number | 'end' | 'all';
}

export interface RankRequest {
  experiment: number;
  case: number;
  observable: string;
  at: 'max' | 'end';
  order: 'replicate' | 'ascending' | 'descending';
}

/** A case's runs in some order. The value of a run that diverged is NaN. */
export interface Ranking {
  replicates: Int32Array;
  values: Float64Array;
}

export interface ReplayFrame {
  t: number;
  state: State;
  full?: State;
  /** The batches that led here, as far as their members are drawn. For `mc`, a particle and its partners. */
  batches: number[][];
}

export interface Replay {
  parameters: Parameters;
  frames: ReplayFrame[];
  notes: string[];
}

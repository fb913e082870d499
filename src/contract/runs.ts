// Single runs and their tables.
import type { OutcomeSummary, Parameters, State } from '../engine';

export interface RunName {
  experiment: number;
  case: number;
  replicate: number;
}

export const TABLES = ['summary', 'runs', 'states', 'batches', 'outcomes', 'outcome-summary'] as const;

export const TABLE_FORMATS = ['csv', 'npz', 'tex'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export const MOVIE_FORMATS = ['gif', 'mp4'] as const;
export type MovieFormat = (typeof MOVIE_FORMATS)[number];

export interface TableRequest {
  experiments: number[];
  table: (typeof TABLES)[number];
  /** Every case and replicate if left out, except for `states` and `batches`, which then take the first. */
  case?: number;
  replicate?: number[] | 'all';
  at?: (number | 'end')[] | 'all';
  /** The experiments' own if left out. */
  outcome?: string[];
  allParameters?: boolean;
}

export interface MovieRequest extends RunName {
  colorBy?: string;
  frames?: number;
  fps?: number;
  /** In pixels. */
  width?: number;
}

export interface RankRequest {
  experiment: number;
  case: number;
  outcomes: string[];
  /** By replicate if left out. */
  sort?: { column: number; order: 'ascending' | 'descending' };
}

/** A case's runs in some order, with a column for each outcome. A run that diverged has NaN. */
export interface Ranking {
  replicates: Int32Array;
  columns: Float64Array[];
}

/** One outcome's statistics, for each case that has runs. */
export interface OutcomeTable {
  name: string;
  isCondition: boolean;
  rows: (OutcomeSummary & { case: number })[];
}

export interface ReplayFrame {
  t: number;
  state: State;
  full?: State;
  /** The batches that led here, as far as their members are drawn. For `mc`, a particle and its partners. */
  batches: number[][];
  /** What the particles of `state`, and then of `full`, are coloured by. */
  values?: Float64Array[];
}

export interface ReplayRequest extends RunName {
  /** An expression, or `cluster(R)`. Left out, a phase that the model has beside its positions. */
  colorBy?: string;
}

export interface Replay {
  parameters: Parameters;
  frames: ReplayFrame[];
  /** `period` is that of a phase, or 0. */
  coloring?: { text: string; areClusters: boolean; period: number };
  notes: string[];
}

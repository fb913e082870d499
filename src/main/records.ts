// What the workbench knows, as plain data that any process can hold.
import type { Parameters } from '../engine/design/parameters';
import type { Labels } from '../engine/design/schema';
import type { Problem } from '../engine/errors';
import type { Kernel } from '../engine/kernels';
import type { Failure } from '../engine/run/failure';
import type { State } from '../engine/state';
import type { FigureSpec } from '../figures/spec';

export const STATUSES = [
  'queued',
  'running',
  'paused',
  'submitted',
  'done',
  'cancelled',
  'interrupted',
  'failed',
] as const;
export type Status = (typeof STATUSES)[number];

export interface Experiment extends Labels {
  id: number;
  uuid: string;
  status: Status;
  starred: boolean;
  trashed: boolean;
  cases: number;
  plannedRuns: number;
  /** Stored runs, the failed ones among them. */
  runs: number;
  failed: number;
  seconds: number;
  createdAt: string;
  startedAt: string | null;
  productVersion: string;
  streamVersion: number;
  platform: string;
  /** Why it stopped, if its status is `failed`. */
  error: string | null;
  /** JSON, without the labels. */
  design: string;
  /** The first case's first observable, thinned and scaled from 0 to 1. */
  sparkline: number[];
}

export interface StoredCase {
  id: number;
  experimentId: number;
  number: number;
  parameters: Parameters;
  stateId: number | null;
  runs: number;
  failed: number;
  /** Of one core, in the engine, over the stored runs. */
  computeSeconds: number;
}

export interface StoredRun {
  replicate: number;
  series: Float64Array;
  failedAt: number | null;
  cause: string | null;
}

/** Consecutive runs, with their series one after another. */
export interface Slab {
  first: number;
  count: number;
  series: Float64Array;
  failures: Failure[];
}

/** Consecutive replicates of one case. */
export interface Range {
  case: number;
  first: number;
  count: number;
}

export interface Progress {
  id: number;
  name: string;
  status: 'queued' | 'running' | 'pausing';
  runs: number;
  plannedRuns: number;
  /** By cost, from 0 to 1. */
  fraction: number;
  secondsLeft?: number;
}

export interface RunName {
  experiment: number;
  case: number;
  replicate: number;
}

export interface TableRequest {
  experiment: number;
  table: 'summary' | 'runs' | 'states';
  /** Every case if left out, except for `states`, which then takes the first. */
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

export interface TablePreview {
  names: string[];
  rows: string[][];
  totalRows: number;
  /** Columns from 0, where they are known. */
  mapping?: { id?: number; time?: number; x: number[]; v: number[] };
}

export interface Forecast {
  cases: number;
  runs: number;
  /** Of one core. */
  seconds: number;
  bytes: number;
  warnings: string[];
}

/** What can be said of a design before it is run. */
export interface Inspection {
  problems: Problem[];
  notes: string[];
  table?: TablePreview;
  plan?: Forecast & { first: Parameters; kernels: Kernel[]; state: State };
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

export interface SavedFigure {
  id: number;
  name: string;
  spec: FigureSpec;
}

export interface Merged {
  id: number;
  name: string;
  isNew: boolean;
  addedRuns: number;
}

/** The id of each of a study's experiments, by its part. */
export type Study = Record<string, number>;

export interface PaperFigure {
  number: number;
  caption: string;
  spec: FigureSpec;
}

export interface Claim {
  claim: string;
  measured: string;
  expected: string;
  holds: boolean;
}

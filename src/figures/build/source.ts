// Where a figure's numbers come from: the store, or a preview's runs in memory.
import type { Start } from '../../engine/run/start';
import type { State } from '../../engine/state';
import type { Summarised } from '../../engine/summary';
import type { Layer, LegendEntry } from '../figure';
import type { Source } from '../spec';

export interface CaseData extends Summarised {
  experiment: number;
  experimentName: string;
  number: number;
  /** The keys that its experiment sweeps. */
  swept: string[];
  /** Stored runs, and those among them that diverged. */
  runs: number;
  failed: number;
  /** How many of them the summary covers. */
  summarised: number;
  /** Of one core. */
  secondsPerRun: number;
  /** Runs in order, from the first after replicate `after`. */
  series(most: number, after?: number): Iterable<{ replicate: number; series: Float64Array }>;
  /** A run's first particles at the given periods. */
  states(replicate: number, periods: number[], most: number): State[];
  /** The largest diameterX, recorded or replayed, and how many runs it was taken over. */
  widest(): { diameterX: number; runs: number };
  start(): Start;
}

export type DataSource = (source: Source) => CaseData[];

/** What a kind of panel makes of its cases. The axes' ranges are found afterwards. */
export interface Drawing {
  layers: Layer[];
  legend: Omit<LegendEntry, 'hidden'>[];
  x: { label: string; log: boolean; ticks?: number[]; tight?: boolean; roomy?: boolean };
  y: { label: string; log: boolean };
  title?: string;
  notes: string[];
}

// Where a figure's numbers come from: the store, or a preview's runs in memory.
import type * as z from 'zod';
import { isBuiltIn, type BuiltInCase, type Ensemble, type Parameters, type Start, type State } from '../../engine';
import type { Layer, LegendEntry } from '../marks/figure';
import type { Source } from './options';

export interface CaseData extends Ensemble {
  parameters: Parameters;
  experiment: number;
  experimentName: string;
  /** The keys that its experiment sweeps. */
  swept: string[];
  /** How many of the stored runs diverged. */
  failed: number;
  /** How many of them the summary covers. */
  summarised: number;
  /** Of one core. */
  secondsPerRun: number;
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

/** A kind of panel. */
export interface Kind<Options> {
  label: string;
  options: z.ZodType<Options>;
  /** Whether it draws from the seed, and so needs no stored run. */
  replays: boolean;
  draw(cases: CaseData[], options: Options): Drawing;
}

export type FlockData = CaseData & { parameters: BuiltInCase };

export function isOfBuiltIn(data: CaseData): data is FlockData {
  return isBuiltIn(data.parameters);
}

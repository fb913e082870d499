// What passes between the main thread and the workers that simulate.
import type { Seat } from '../../engine/run/machine';
import type { Reference } from '../../engine/run/reference';
import type { Slice, SliceResult } from '../../engine/run/simulate';
import type { Subject } from '../../engine/run/stepper';
import type { StoredCase } from '../records';
import type { Summary } from '../store/summaries';

export interface Team extends Seat {
  memory: WebAssembly.Memory;
  /** Tells this team's dismissal from an earlier one's. */
  ticket: number;
}

interface Shareable {
  team?: Team;
  /** Shared memory, where a long task writes the fraction of its periods that are done. */
  progress?: Float64Array;
}

export interface Tasks {
  /** Helpers return nothing. */
  slice(task: Slice & Shareable): (SliceResult & { seconds: number }) | undefined;
  reference(task: Subject & Shareable): Reference | undefined;
  /** Gives up when `stop[0]`, in shared memory, is set. */
  summary(task: { path: string; stored: StoredCase; stop: Int32Array }): Promise<Summary>;
  heldSummary(task: { stored: StoredCase; slices: Float64Array[] }): Summary;
}

export type TaskOf<K extends keyof Tasks> = Parameters<Tasks[K]>[0];
export type ResultOf<K extends keyof Tasks> = NonNullable<Awaited<ReturnType<Tasks[K]>>>;

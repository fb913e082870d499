// The one service behind the window and the command line.
import { availableParallelism } from 'node:os';
import type { Plan } from '../engine/design/cases';
import { runsOf } from '../engine/design/parameters';
import { refuse } from '../engine/errors';
import { LIMITS } from '../engine/limits';
import { count } from '../engine/text';
import { checkCapacity, roomAt } from './capacity';
import { Checkpoints } from './pool/checkpoints';
import { ErrandPool, type ErrandArguments, type ErrandName, type ErrandResult } from './pool/errands';
import { Pool } from './pool/pool';
import { Queue } from './pool/queue';
import { verify, type Verdict } from './pool/verify';
import type { Experiment, Status } from './records';
import { casesOf } from './store/cases';
import { leaveCheckpoints, openDatabase, type Database, type OpenOptions } from './store/database';
import { addReplicates, createExperiment, experimentOf, setStatus } from './store/experiments';

export interface WorkbenchOptions extends OpenOptions {
  workers?: number;
  /** For the window: keeps a thread ready for errands, and never waits for the disk on this one. */
  interactive?: boolean;
}

export interface Started {
  id: number;
  /** Rejects if the store or a worker fails. */
  finished: Promise<Status>;
}

export class Workbench {
  readonly db: Database;
  readonly queue: Queue;
  private errands?: ErrandPool;
  private verifying?: Pool;
  private closing?: Promise<void>;

  constructor(path: string, options: WorkbenchOptions = {}) {
    this.db = openDatabase(path, options);
    if (options.interactive) {
      this.errands = new ErrandPool(this.db.name, { least: 1, most: 4 });
      leaveCheckpoints(this.db);
    }
    this.queue = new Queue(
      this.db,
      options.workers,
      options.interactive ? new Checkpoints(() => this.errand('checkpoint')) : undefined,
    );
  }

  start(plan: Plan): Started {
    checkCapacity(plan.cases, roomAt(this.db.name));
    const id = createExperiment(this.db, plan);
    return { id, finished: this.queue.add(id) };
  }

  /** Runs what is missing, after adding `more` replicates to each case. */
  resume(id: number, more = 0): Started {
    checkFree(experimentOf(this.db, id));
    const cases = casesOf(this.db, id).map(({ parameters, runs }) => ({
      runs,
      parameters: { ...parameters, replicates: parameters.replicates + more },
    }));
    const total = cases.reduce((sum, { parameters }) => sum + runsOf(parameters), 0);
    if (total > LIMITS.runs || cases.some(({ parameters }) => parameters.replicates > LIMITS.replicates)) {
      refuse(
        'replicates',
        `${count(more)} more would pass the limit of ${count(LIMITS.replicates)} replicates or ${count(LIMITS.runs)} runs. Add fewer.`,
      );
    }
    checkCapacity(cases, roomAt(this.db.name));
    return {
      id,
      finished: this.queue.add(id, { prepare: () => (more ? addReplicates(this.db, id, more) : undefined) }),
    };
  }

  /** Cancelling also dismisses an experiment that is paused. */
  stop(id: number, how: 'paused' | 'cancelled'): void {
    this.queue.stop(id, how);
    if (how === 'cancelled' && experimentOf(this.db, id).status === 'paused') setStatus(this.db, id, how);
  }

  async verify(id: number): Promise<Verdict> {
    const pool = (this.verifying = new Pool(this.queue.workers));
    try {
      return await verify(this.db, pool, id);
    } finally {
      await pool.close();
    }
  }

  /** Reads, draws, exports or merges off the main thread. */
  errand<K extends ErrandName>(name: K, ...args: ErrandArguments<K>): Promise<ErrandResult<K>> {
    this.errands ??= new ErrandPool(this.db.name, { least: 0, most: Math.min(8, availableParallelism()) });
    return this.errands.run(name, ...args);
  }

  /** What is running stops at once, and is kept as interrupted. */
  close(): Promise<void> {
    return (this.closing ??= Promise.all([this.queue.close(), this.errands?.close(), this.verifying?.close()]).then(
      () => void this.db.close(),
    ));
  }
}

/** Ownership guards against other processes on this machine. This guards against the cluster. */
export function checkFree({ id, status, trashed }: Experiment): void {
  if (status === 'submitted')
    refuse('ID', `experiment ${id} is with Slurm. Collect it first, with \`flockbench collect ${id}\`.`);
  if (trashed) refuse('ID', `experiment ${id} is in the trash. Restore it first.`);
}

// Experiments waiting and running, one at a time, on a pool that lives while there are any.
import { EventEmitter } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Progress, Status } from '../../contract/experiments';
import { hasMoved, type Database } from '../store/database';
import { experimentOf, replayable } from '../store/experiments';
import { Owner } from '../store/ownership';
import type { Range } from '../store/runs';
import { explainFault } from '../system/faults';
import type { Checkpoints } from './checkpoints';
import { Job } from './job';
import { Pool } from './pool';

type Stop = 'paused' | 'cancelled' | 'interrupted';

interface Entry {
  progress: Progress;
  only?: Range[];
  stop?: Stop;
  resolve(status: Status): void;
  reject(error: Error): void;
}

/** Emits `change` when an experiment joins, starts or leaves, and `left` before anyone hears that one has. */
export class Queue extends EventEmitter<{ change: []; left: [] }> {
  pool?: Pool;
  private entries: Entry[] = [];
  private job?: Job;
  private owner?: Owner;
  private working?: Promise<void>;

  constructor(
    private readonly db: Database,
    private workerCount = availableParallelism(),
    private readonly checkpoints?: Checkpoints,
  ) {
    super();
  }

  get workers(): number {
    return this.workerCount;
  }

  /** A running experiment finishes its slices, and goes on with the new number. */
  set workers(count: number) {
    if (this.job && count !== this.workerCount) this.job.dispatch.draining = true;
    this.workerCount = count;
  }

  get progress(): Progress[] {
    const { job } = this;
    return this.entries.map(({ progress, stop }, place) => {
      if (place > 0 || !job) return progress;
      const { fraction } = job.dispatch;
      const before = progress.runs / progress.plannedRuns;
      const secondsLeft = fraction > 0 && job.seconds > 0.3 ? (job.seconds * (1 - fraction)) / fraction : undefined;
      return {
        ...progress,
        status: stop ? 'pausing' : 'running',
        runs: job.runs,
        fraction: before + (1 - before) * fraction,
        secondsLeft,
      };
    });
  }

  /** Throws at once if it cannot be run. `prepare` runs once the experiment is ours. */
  add(id: number, { only, prepare }: { only?: Range[]; prepare?: () => void } = {}): Promise<Status> {
    replayable(this.db, id);
    (this.owner ??= new Owner(this.db)).claim(id);
    prepare?.();
    const { name, runs, plannedRuns } = experimentOf(this.db, id);
    const progress: Progress = { id, name, status: 'queued', runs, plannedRuns, fraction: runs / plannedRuns };
    const outcome = new Promise<Status>((resolve, reject) => this.entries.push({ progress, only, resolve, reject }));
    this.working ??= Promise.resolve().then(() => this.work());
    this.emit('change');
    return outcome;
  }

  /** Pausing lets the slices under way finish. The others stop at once, even inside a run. */
  stop(id: number, how: Stop): void {
    const entry = this.entries.find(({ progress }) => progress.id === id);
    if (!entry) return;
    entry.stop = how;
    if (entry !== this.entries[0] || !this.job) return this.finish(entry, how);
    this.job.dispatch.draining = true;
    if (how !== 'paused') void this.pool?.close();
    this.emit('change');
  }

  async close(): Promise<void> {
    for (const { progress } of this.entries.toReversed()) this.stop(progress.id, 'interrupted');
    await this.working;
    this.owner?.close();
    this.owner = undefined;
  }

  private finish(entry: Entry, status: Status, error?: Error): void {
    this.entries = this.entries.filter((other) => other !== entry);
    try {
      this.owner?.release(entry.progress.id, status, error?.message);
    } catch (fault) {
      // On a full disk even this fails. The experiment shows as interrupted once the owner is gone.
      error ??= explainFault(fault, this.db.name);
    }
    this.emit('left');
    if (error) entry.reject(error);
    else entry.resolve(status);
    this.emit('change');
  }

  /** The workers of the experiment before stay, if they are enough and not too many. */
  private poolFor(job: Job): Pool {
    const staffing = job.dispatch.staffing(this.workers);
    if (this.pool && this.pool.size >= staffing.size && this.pool.size <= this.workers) return this.pool;
    void this.pool?.close();
    return (this.pool = new Pool(staffing));
  }

  private async runFirst(entry: Entry): Promise<void> {
    const { id } = entry.progress;
    const began = performance.now();
    try {
      const job = (this.job = new Job(this.db, id, began, entry.only, this.checkpoints));
      const pool = this.poolFor(job);
      this.owner?.begin(id);
      this.emit('change');
      await job.run(pool);
      entry.progress.runs = job.runs;
      const { runs, plannedRuns } = experimentOf(this.db, id);
      if (runs === plannedRuns) this.finish(entry, 'done');
      else if (entry.stop || !job.dispatch.draining) this.finish(entry, entry.stop ?? 'interrupted');
    } catch (error) {
      if (hasMoved(this.db)) return this.finish(entry, 'interrupted', explainFault({ code: 'ENOENT' }, this.db.name));
      if (entry.stop && entry.stop !== 'paused') this.finish(entry, entry.stop);
      else this.finish(entry, 'failed', explainFault(error, this.db.name));
    } finally {
      this.job = undefined;
    }
  }

  private async work(): Promise<void> {
    while (this.entries.length) {
      await this.runFirst(this.entries[0]);
      if (this.entries.length && !this.pool?.closed) continue;
      await this.pool?.close();
      this.pool = undefined;
    }
    this.owner?.close();
    this.owner = this.working = undefined;
  }
}

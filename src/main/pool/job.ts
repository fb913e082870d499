// Runs what is missing of one experiment, and commits it as it arrives.
import { runsOf, valuesOf } from '../../engine/design/parameters';
import type { Range, Slab, StoredCase } from '../records';
import { caseOf, casesOf } from '../store/cases';
import { write, type Database } from '../store/database';
import { experimentOf, setSeconds } from '../store/experiments';
import { insertRuns, missingRanges, wholeRange } from '../store/runs';
import { subjectOf } from '../store/states';
import { hasSummary, saveSummary } from '../store/summaries';
import type { Checkpoints } from './checkpoints';
import { Dispatch, type Work } from './dispatch';
import type { Pool } from './pool';

const LARGEST_HELD = 32e6;

export class Job {
  readonly dispatch: Dispatch;
  runs: number;
  private readonly earlierSeconds: number;
  private readonly cases: StoredCase[];

  /** `began` is when the workers were asked for. `only` limits the job to a shard's ranges. */
  constructor(
    private readonly db: Database,
    private readonly pool: Pool,
    private readonly id: number,
    private readonly began: number,
    only?: Range[],
    private readonly checkpoints?: Checkpoints,
  ) {
    ({ runs: this.runs, seconds: this.earlierSeconds } = experimentOf(db, id));
    this.cases = casesOf(db, id);
    const shard = only && Map.groupBy(only, (range) => range.case);
    this.dispatch = new Dispatch(
      pool,
      this.cases.map((stored) => this.workFor(stored, shard ? (shard.get(stored.number) ?? []) : [wholeRange(stored)])),
    );
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  private commit<T>(work: () => T): T {
    return write(this.db, () => {
      const result = work();
      setSeconds(this.db, this.id, this.earlierSeconds + this.seconds);
      return result;
    });
  }

  private workFor(stored: StoredCase, ranges: Range[]): Work {
    const { parameters } = stored;
    const planned = runsOf(parameters);
    // A case that is run whole and is small is summarised from memory, without reading it back.
    let held: Slab[] | undefined =
      stored.runs === 0 && planned * valuesOf(parameters) * 8 <= LARGEST_HELD ? [] : undefined;
    let { runs } = stored;
    return {
      parameters,
      subject: () => subjectOf(this.db, stored),
      ranges: ranges.flatMap((range) => missingRanges(this.db, stored, range)),
      receive: async (slab, secondsPerRun) => {
        await this.checkpoints?.admit(slab.series.byteLength);
        const added = this.commit(() => insertRuns(this.db, stored.id, slab, secondsPerRun));
        this.runs += added;
        runs += slab.count;
        held?.push(slab);
        if (runs < planned) return;
        const slices = held?.sort((a, b) => a.first - b.first).map(({ series }) => series);
        held = undefined;
        await this.summariseIfWhole(caseOf(this.db, this.id, stored.number), slices);
      },
    };
  }

  private async summariseIfWhole(stored: StoredCase, slices?: Float64Array[]): Promise<void> {
    if (stored.runs < runsOf(stored.parameters) || hasSummary(this.db, stored)) return;
    const summary = await this.pool.summarise(this.db.name, stored, slices);
    this.commit(() => saveSummary(this.db, stored, summary));
  }

  run(): Promise<void> {
    // A crash may have come between a case's last run and its summary.
    for (const stored of this.cases.filter(({ runs }) => runs > 0))
      void this.dispatch.track(this.summariseIfWhole(stored));
    return this.dispatch.run();
  }
}

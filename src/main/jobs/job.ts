// Runs what is missing of one experiment, and commits it as it arrives.
import type { StoredCase } from '../../contract/experiments';
import { runsOf } from '../../engine';
import { caseOf, casesOf } from '../store/cases';
import { checkInPlace, write, type Database } from '../store/database';
import { experimentOf, setSeconds } from '../store/experiments';
import { insertRuns, missingRanges, wholeRange, type Range } from '../store/runs';
import { subjectOf } from '../store/states';
import { hasSummary, saveSummary } from '../store/summaries';
import type { Checkpoints } from './checkpoints';
import { Collector } from './collector';
import { Dispatch, type Work } from './dispatch';
import type { Pool } from './pool';

export class Job {
  readonly dispatch: Dispatch;
  runs: number;
  private readonly earlierSeconds: number;
  private readonly cases: StoredCase[];
  private readonly collectors: Collector[] = [];

  /** `began` is when the workers were asked for. `only` limits the job to a shard's ranges. */
  constructor(
    private readonly db: Database,
    private readonly id: number,
    private readonly began: number,
    only?: Range[],
    private readonly checkpoints?: Checkpoints,
  ) {
    ({ runs: this.runs, seconds: this.earlierSeconds } = experimentOf(db, id));
    this.cases = casesOf(db, id);
    const shard = only && Map.groupBy(only, (range) => range.case);
    this.dispatch = new Dispatch(
      this.cases.map((stored) => this.workFor(stored, shard ? (shard.get(stored.number) ?? []) : [wholeRange(stored)])),
    );
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  private commit<T>(work: () => T): T {
    checkInPlace(this.db);
    return write(this.db, () => {
      const result = work();
      setSeconds(this.db, this.id, this.earlierSeconds + this.seconds);
      return result;
    });
  }

  private workFor(stored: StoredCase, ranges: Range[]): Work {
    const { parameters } = stored;
    const planned = runsOf(parameters);
    const missing = ranges.flatMap((range) => missingRanges(this.db, stored, range));
    const collector = missing[0]?.count === planned ? new Collector(this.db.name, parameters) : undefined;
    if (collector) this.collectors.push(collector);
    let { runs } = stored;
    return {
      parameters,
      subject: () => subjectOf(this.db, stored),
      scratch: () => collector?.scratch(),
      ranges: missing,
      receive: async (block, secondsPerRun, pool) => {
        await this.checkpoints?.admit(block.series.byteLength);
        this.runs += this.commit(() => insertRuns(this.db, stored.id, block, secondsPerRun));
        runs += block.count;
        collector?.add(block);
        if (runs >= planned) await this.summariseIfWhole(pool, caseOf(this.db, this.id, stored.number), collector);
      },
    };
  }

  private async summariseIfWhole(pool: Pool, stored: StoredCase, collector?: Collector): Promise<void> {
    if (stored.runs < runsOf(stored.parameters) || hasSummary(this.db, stored)) return;
    const statistics = await collector?.statistics(pool);
    const summary = statistics ? { runs: stored.runs, statistics } : await pool.summariseStored(this.db.name, stored);
    this.commit(() => saveSummary(this.db, stored, summary));
  }

  async run(pool: Pool): Promise<void> {
    // A crash may have come between a case's last run and its summary.
    for (const stored of this.cases.filter(({ runs }) => runs > 0))
      void this.dispatch.track(this.summariseIfWhole(pool, stored));
    try {
      await this.dispatch.run(pool);
    } catch (error) {
      // Workers may still be writing to a scratch file.
      await pool.close();
      throw error;
    } finally {
      for (const collector of this.collectors) collector.close();
    }
  }
}

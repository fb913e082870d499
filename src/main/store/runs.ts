import type { StoredCase } from '../../contract/experiments';
import { runsOf, valuesOf, type Failure, type ReferenceDoubt } from '../../engine';
import { saveDoubt } from './cases';
import { failDamaged } from './damage';
import { fromBlob, prepared, toBlob, type Database } from './database';
import { isBeingDeleted } from './deletion';

export interface StoredRun {
  replicate: number;
  series: Float64Array;
  failedAt: number | null;
  cause: string | null;
}

/** Consecutive runs, with their series one after another. */
export interface RunBlock {
  first: number;
  count: number;
  series: Float64Array;
  failures: Failure[];
  doubt?: ReferenceDoubt;
}

/** Consecutive replicates of one case. */
export interface Range {
  case: number;
  first: number;
  count: number;
}

const PAGE_BYTES = 2e6;

/** Stores the runs that are not there yet, and returns how many that was. Call it in a transaction. */
export function insertRuns(
  db: Database,
  caseId: number,
  { first, count, series, failures, doubt }: RunBlock,
  secondsPerRun: number,
): number {
  // SQLite cuts the rows out itself, several times quicker than a call for each.
  const { changes: added } = prepared(
    db,
    `WITH RECURSIVE places (k) AS (SELECT 0 UNION ALL SELECT k + 1 FROM places WHERE k + 1 < @count)
      INSERT OR IGNORE INTO runs (case_id, replicate, series) SELECT @caseId, @first + k, substr(@blob, k * @bytes + 1, @bytes) FROM places`,
  ).run({ caseId, first, count, blob: toBlob(series), bytes: series.byteLength / count });
  const mark = prepared(
    db,
    'UPDATE runs SET failed_at = ?, cause = ? WHERE case_id = ? AND replicate = ? AND failed_at IS NULL',
  );
  const failed = failures.reduce(
    (sum, { t, cause, replicate }) => sum + mark.run(t, cause, caseId, replicate).changes,
    0,
  );
  prepared(
    db,
    'UPDATE cases SET runs = runs + ?, failed = failed + ?, compute_seconds = compute_seconds + ? WHERE id = ?',
  ).run(added, failed, added * secondsPerRun, caseId);
  if (doubt) saveDoubt(db, caseId, doubt);
  return added;
}

export function joinSeries(runs: StoredRun[]): Float64Array {
  return fromBlob(Buffer.concat(runs.map(({ series }) => toBlob(series))));
}

/** Runs in order, joined where they are consecutive. */
export function blocksOf(runs: StoredRun[]): RunBlock[] {
  return [...Map.groupBy(runs, ({ replicate }, k) => replicate - k).values()].map((own) => ({
    first: own[0].replicate,
    count: own.length,
    series: joinSeries(own),
    failures: own.flatMap(({ replicate, failedAt, cause }) =>
      failedAt === null ? [] : [{ replicate, t: failedAt, cause: cause ?? '' }],
    ),
  }));
}

/** The runs after replicate `after`, a page at a time, so that no lock is held between pages. */
export function* runPages(db: Database, stored: StoredCase, after = 0, most = Infinity): Generator<StoredRun[]> {
  const select = db
    .prepare(
      'SELECT replicate, failed_at, cause, series FROM runs WHERE case_id = ? AND replicate > ? ORDER BY replicate LIMIT ?',
    )
    .raw();
  const values = valuesOf(stored.parameters);
  const size = Math.ceil(PAGE_BYTES / (values * 8 + 400));
  for (let left = most, last = after; left > 0; left -= size) {
    const rows = select.all(stored.id, last, Math.min(size, left)) as [number, number | null, string | null, Buffer][];
    if (isBeingDeleted(db, stored.experimentId))
      throw new Error(`Experiment ${stored.experimentId} is being deleted for good, so its runs cannot all be read.`);
    if (!rows.length) return;
    const cut = rows.find((row) => row[3].length !== values * 8);
    if (cut) failDamaged(stored.experimentId, `run ${cut[0]} of case ${stored.number} has the wrong length`);
    yield rows.map(([replicate, failedAt, cause, blob]) => ({ replicate, failedAt, cause, series: fromBlob(blob) }));
    last = rows[rows.length - 1][0];
  }
}

export function* runsIn(db: Database, stored: StoredCase, most = Infinity, after = 0): Generator<StoredRun> {
  for (const page of runPages(db, stored, after, most)) yield* page;
}

export function findRun(db: Database, stored: StoredCase, replicate: number): StoredRun | undefined {
  const [page] = runPages(db, stored, replicate - 1, 1);
  return page?.find((run) => run.replicate === replicate);
}

/** Every run that the case plans. */
export function wholeRange({ number, parameters }: Pick<StoredCase, 'number' | 'parameters'>): Range {
  return { case: number, first: 1, count: runsOf(parameters) };
}

/** The parts of `range` that are not stored. */
export function missingRanges(db: Database, stored: StoredCase, range: Range): Range[] {
  const end = range.first + range.count;
  const present = db
    .prepare('SELECT count(*) FROM runs WHERE case_id = ? AND replicate >= ? AND replicate < ?')
    .pluck()
    .get(stored.id, range.first, end) as number;
  if (present === 0 || present === range.count) return present ? [] : [range];
  const half = range.count >> 1;
  const parts = [
    { ...range, count: half },
    { ...range, first: range.first + half, count: range.count - half },
  ].flatMap((part) => missingRanges(db, stored, part));
  return parts.reduce<Range[]>((joined, part) => {
    const last = joined.at(-1);
    if (last && last.first + last.count === part.first) last.count += part.count;
    else joined.push(part);
    return joined;
  }, []);
}

export function firstFailure(
  db: Database,
  experimentId: number,
): { case: number; replicate: number; t: number; cause: string } | undefined {
  return db
    .prepare(
      `SELECT number AS "case", replicate, failed_at AS t, cause FROM cases JOIN runs ON case_id = cases.id
    WHERE experiment_id = ? AND failed > 0 AND failed_at IS NOT NULL ORDER BY number, replicate LIMIT 1`,
    )
    .get(experimentId) as ReturnType<typeof firstFailure>;
}

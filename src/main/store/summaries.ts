import type { StoredCase } from '../../contract/experiments';
import { STATISTICS, curveOf, observableOf, summarise, summariseSeries, valuesOf } from '../../engine';
import { fromBlob, toBlob, type Database } from './database';
import { joinSeries, runPages } from './runs';
import { closeScratch, openScratch, readColumns, writeBlock } from './scratch';

export interface Summary {
  /** How many runs it covers. */
  runs: number;
  statistics: Float64Array;
}

const SPARKLINE_POINTS = 24;

/** In bytes. A smaller case is summarised with no scratch file, so its folder may be read-only. */
const LARGEST_READ_WHOLE = 48e6;

/** `checkpoint` is called often, and may throw to stop the work. */
export function computeSummary(
  db: Database,
  stored: StoredCase,
  most = stored.runs,
  checkpoint = (): void => {},
): Summary {
  const values = valuesOf(stored.parameters);
  const pages = runPages(db, stored, 0, most).map((page) => (checkpoint(), joinSeries(page)));
  if (most * values * 8 <= LARGEST_READ_WHOLE) {
    const slices = [...pages];
    const runs = slices.reduce((sum, { length }) => sum + length / values, 0);
    return { runs, statistics: summariseSeries(stored.parameters, slices) };
  }
  const scratch = openScratch(db.name, values);
  try {
    let runs = 0;
    const blocks = Array.from(pages, (series) => {
      const block = writeBlock(scratch, runs, series);
      runs += block.count;
      return block;
    });
    const columns = readColumns(scratch, blocks, 0, values).map((column) => (checkpoint(), column));
    return { runs, statistics: summarise(columns, values) };
  } finally {
    closeScratch(scratch);
  }
}

export function hasSummary(db: Database, { id, runs }: StoredCase): boolean {
  return db.prepare('SELECT 1 FROM summaries WHERE case_id = ? AND runs = ?').get(id, runs) !== undefined;
}

/** The stored summary if it covers every stored run, and otherwise one of the first `most`. */
export function summaryOf(db: Database, stored: StoredCase, most = Infinity): Summary {
  const blob = db
    .prepare('SELECT statistics FROM summaries WHERE case_id = ? AND runs = ?')
    .pluck()
    .get(stored.id, stored.runs) as Buffer | undefined;
  // One of the wrong length is worked out again from the runs.
  return blob?.length === 8 * STATISTICS.length * valuesOf(stored.parameters)
    ? { runs: stored.runs, statistics: fromBlob(blob) }
    : computeSummary(db, stored, Math.min(most, stored.runs));
}

function sparklineOf({ parameters }: StoredCase, summary: Float64Array): number[] {
  const [observable] = parameters.observables;
  const curve = curveOf({ parameters, summary }, observable, 'median')
    .map(observableOf(parameters, observable).logarithmic ? Math.log : Number)
    .filter(Number.isFinite);
  const length = Math.min(SPARKLINE_POINTS, curve.length);
  const points = Array.from(
    { length },
    (_, k) => curve[Math.round((k * (curve.length - 1)) / Math.max(1, length - 1))],
  );
  const least = Math.min(...points);
  return points.map((value) => Number(((value - least) / (Math.max(...points) - least || 1)).toFixed(2)));
}

export function saveSummary(db: Database, stored: StoredCase, { runs, statistics }: Summary): void {
  db.prepare('INSERT OR REPLACE INTO summaries (case_id, runs, statistics) VALUES (?, ?, ?)').run(
    stored.id,
    runs,
    toBlob(statistics),
  );
  if (stored.number === 1)
    db.prepare('UPDATE experiments SET sparkline = ? WHERE id = ?').run(
      JSON.stringify(sparklineOf(stored, statistics)),
      stored.experimentId,
    );
}

import { valuesOf } from '../../engine/design/parameters';
import { OBSERVABLES } from '../../engine/observables';
import { curveOf, summarise } from '../../engine/summary';
import type { StoredCase } from '../records';
import { fromBlob, toBlob, type Database } from './database';
import { runPages } from './runs';
import { transpose } from './transpose';

export interface Summary {
  /** How many runs it covers. */
  runs: number;
  statistics: Float64Array;
}

const SPARKLINE_POINTS = 24;

/** `checkpoint` is called often, and may throw to stop the work. */
export function computeSummary(
  db: Database,
  stored: StoredCase,
  most = stored.runs,
  checkpoint = (): void => {},
): Summary {
  const pages = runPages(db, stored, 0, most).map((page) => (checkpoint(), page));
  const transposed = transpose(pages, most, valuesOf(stored.parameters), db.name);
  try {
    return {
      runs: transposed.runs,
      statistics: summarise(stored.parameters, (k) => (checkpoint(), transposed.column(k))),
    };
  } finally {
    transposed.close();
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
  return blob
    ? { runs: stored.runs, statistics: fromBlob(blob) }
    : computeSummary(db, stored, Math.min(most, stored.runs));
}

function sparklineOf({ parameters }: StoredCase, summary: Float64Array): number[] {
  const [observable] = parameters.observables;
  const curve = curveOf({ parameters, summary }, observable, 'median')
    .map(OBSERVABLES[observable].logarithmic ? Math.log : Number)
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

// Outcomes from the store: for figures, for tables, and for the window's lists.
import type { Experiment, StoredCase } from '../../../../contract/experiments';
import type { OutcomeTable, RankRequest, Ranking } from '../../../../contract/runs';
import {
  namedOutcomes,
  outcomeColumns,
  parseOutcomes,
  summariseOutcome,
  type Outcome,
  type OutcomeColumns,
} from '../../../../engine';
import { caseOf, casesOf } from '../../../store/cases';
import type { Database } from '../../../store/database';
import { designOf, experimentOf } from '../../../store/experiments';
import { runsIn } from '../../../store/runs';

/** The window asks for the same outcome at every change to a figure, so a thread keeps its latest. */
const KEPT_BYTES = 6.4e7;

const kept = new Map<string, Int32Array | Float64Array>();
let keptBytes = 0;

function keep(key: string, values: Int32Array | Float64Array): void {
  keptBytes += values.byteLength + key.length - (kept.has(key) ? (kept.get(key)?.byteLength ?? 0) + key.length : 0);
  kept.set(key, values);
  for (const [oldest, { byteLength }] of kept) {
    if (keptBytes <= KEPT_BYTES) return;
    kept.delete(oldest);
    keptBytes -= byteLength + oldest.length;
  }
}

export function outcomesOf(experiment: Experiment): Outcome[] {
  return namedOutcomes(designOf(experiment).outcomes);
}

export function storedOutcomes(
  db: Database,
  { uuid }: Experiment,
  stored: StoredCase,
  outcomes: Outcome[],
): OutcomeColumns {
  const keyOf = ({ expression, earlier }: Outcome): string =>
    [expression, ...earlier.map(({ text }) => text)].join('\n');
  const keys = ['', ...outcomes.map(keyOf)].map((text) => `${db.name} ${uuid} ${stored.number} ${stored.runs} ${text}`);
  const known = keys.map((key) => kept.get(key));
  if (known.every(Boolean)) return { replicates: known[0] as Int32Array, columns: known.slice(1) as Float64Array[] };
  const found = outcomeColumns({ ...stored, series: (most) => runsIn(db, stored, most) }, outcomes);
  [found.replicates, ...found.columns].forEach((values, k) => keep(keys[k], values));
  return found;
}

export function outcomeTable(db: Database, id: number, text: string): OutcomeTable {
  const experiment = experimentOf(db, id);
  const [outcome] = parseOutcomes('outcome', [text], outcomesOf(experiment));
  const { name, isCondition } = outcome;
  const rows = casesOf(db, id).map((stored) => ({
    case: stored.number,
    ...summariseOutcome(storedOutcomes(db, experiment, stored, [outcome]).columns[0], isCondition),
  }));
  return { name, isCondition, rows };
}

/** A case's runs in order, to find the outlier. */
export function rankRuns(db: Database, { experiment: id, case: number, outcomes, sort }: RankRequest): Ranking {
  const experiment = experimentOf(db, id);
  const asked = outcomes.flatMap((text) => parseOutcomes('outcome', [text], outcomesOf(experiment)));
  const { replicates, columns } = storedOutcomes(db, experiment, caseOf(db, id, number), asked);
  const places = replicates.map((_, place) => place);
  if (sort) {
    // A run that diverged is the greatest outlier of all.
    const sizes = columns[sort.column].map((value) =>
      Number.isNaN(value) ? Infinity : Math.min(value, Number.MAX_VALUE),
    );
    const sign = sort.order === 'ascending' ? 1 : -1;
    places.sort((a, b) => sign * (sizes[a] - sizes[b]) || a - b);
  }
  return {
    replicates: places.map((place) => replicates[place]),
    columns: columns.map((column) => Float64Array.from(places, (place) => column[place])),
  };
}

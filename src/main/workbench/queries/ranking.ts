// A case's runs in order, to find the outlier.
import type { RankRequest, Ranking } from '../../../contract/runs';
import { checkRecorded, largest, observableIn } from '../../../engine';
import { caseOf } from '../../store/cases';
import type { Database } from '../../store/database';
import { runsIn } from '../../store/runs';

export function rankRuns(db: Database, { experiment, case: number, observable, at, order }: RankRequest): Ranking {
  const stored = caseOf(db, experiment, number);
  const { parameters } = stored;
  checkRecorded(parameters, observable);
  const [replicates, values] = [new Int32Array(stored.runs), new Float64Array(stored.runs)];
  let k = 0;
  for (const { replicate, series, failedAt } of runsIn(db, stored, stored.runs)) {
    const own = observableIn(parameters, series, observable);
    replicates[k] = replicate;
    values[k++] = failedAt !== null ? NaN : at === 'max' ? largest(own) : own[own.length - 1];
  }
  if (order === 'replicate') return { replicates, values };
  // A run that diverged is the greatest outlier of all.
  const sizes = values.map((value) => (Number.isNaN(value) ? Number.MAX_VALUE : value));
  const places = replicates
    .map((_, place) => place)
    .sort((a, b) => (order === 'ascending' ? sizes[a] - sizes[b] : sizes[b] - sizes[a]) || a - b);
  return {
    replicates: places.map((place) => replicates[place]),
    values: Float64Array.from(places, (place) => values[place]),
  };
}

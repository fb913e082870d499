// The table of statistics over time.
import { STATISTICS, curveOf, once, valuesOf } from '../../../../engine';
import { listArray, type NamedArray } from '../../../formats/arrays';
import type { Block, Rows } from '../../../formats/rows';
import { hasSummary, summaryOf } from '../../../store/summaries';
import { blank, caseAxis, overCases, timeAxis } from './arrays';
import { observablesIn, picked, recordsIn, timesIn, type Covered, type Table, type TableScope } from './scope';

/** Reads a case's summary once, and gives an observable's statistics at the chosen times. */
function statisticsOf(scope: TableScope, stored: Covered): (observable: string) => number[][] {
  const data = once(() => ({ parameters: stored.parameters, summary: summaryOf(scope.db, stored).statistics }));
  return (observable) => STATISTICS.map((name) => picked(curveOf(data(), observable, name), recordsIn(scope, stored)));
}

function rows(scope: TableScope): Rows {
  function* blocks(): Generator<Block> {
    for (const stored of scope.cases.filter(({ runs }) => runs > 0)) {
      const [times, statistics] = [timesIn(scope, stored), statisticsOf(scope, stored)];
      for (const observable of stored.parameters.observables)
        yield { labels: [...stored.labels, observable], columns: [times, ...statistics(observable)] };
    }
  }
  return { header: [...scope.labels, 'observable', 't', ...STATISTICS], blocks: blocks() };
}

function arrays(scope: TableScope): NamedArray[] {
  const t = timeAxis(scope);
  const length = t.shape[t.shape.length - 1];
  const statistics = scope.cases.map((stored) => statisticsOf(scope, stored));
  const own = observablesIn(scope).map((name) =>
    overCases(scope, name, [length, STATISTICS.length], (stored, k) => {
      if (!stored.runs || !stored.parameters.observables.includes(name)) return [blank(length * STATISTICS.length)];
      const curves = statistics[k](name);
      return Array.from({ length }, (_, record) => curves.map((curve) => curve[record] ?? NaN));
    }),
  );
  return [
    ...own,
    ...caseAxis(scope),
    t,
    listArray('statistic', STATISTICS),
    listArray('axes', ['case', 't', 'statistic']),
  ];
}

export const summary: Table = {
  rows,
  arrays,
  size: ({ db }, stored) => valuesOf(stored.parameters) * (hasSummary(db, stored) ? STATISTICS.length : stored.runs),
};

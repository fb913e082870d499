// The tables of outcomes: by run, and by case.
import { OUTCOME_STATISTICS, runsOf, summariseOutcome, valuesOf, type OutcomeSummary } from '../../../../engine';
import { listArray, type NamedArray } from '../../../formats/arrays';
import type { Block, Rows } from '../../../formats/rows';
import { blank, caseAxis, overCases, replicateAxis } from './arrays';
import { BLOCK, picked, type Covered, type Table, type TableScope } from './scope';
import { storedOutcomes } from './stored-outcomes';

function rows(scope: TableScope): Rows {
  const { replicate: chosen } = scope.request;
  function* blocks(): Generator<Block> {
    for (const stored of scope.cases) {
      const { replicates, columns } = storedOutcomes(scope.db, stored.experiment, stored, scope.outcomes);
      for (let from = 0; from < replicates.length; from += BLOCK) {
        const part = [replicates, ...columns].map((column) => column.subarray(from, from + BLOCK));
        const places = Array.isArray(chosen)
          ? [...part[0].keys()].filter((k) => chosen.includes(part[0][k]))
          : undefined;
        yield { labels: stored.labels, columns: part.map((column) => picked(column, places)) };
      }
    }
  }
  return { header: [...scope.labels, 'replicate', ...scope.outcomes.map(({ name }) => name)], blocks: blocks() };
}

function arrays(scope: TableScope): NamedArray[] {
  const replicates = replicateAxis(scope);
  const arrays = scope.outcomes.map(({ name }, c) =>
    overCases(scope, name, [replicates.length], (stored) => {
      const found = storedOutcomes(scope.db, stored.experiment, stored, scope.outcomes);
      const all = blank(runsOf(stored.parameters) + 1);
      found.replicates.forEach((replicate, k) => (all[replicate] = found.columns[c][k]));
      return [replicates.map((replicate) => all[replicate] ?? NaN)];
    }),
  );
  return [
    ...arrays,
    ...caseAxis(scope),
    listArray('replicate', replicates, true),
    listArray('axes', ['case', 'replicate']),
  ];
}

function summariesIn({ db, outcomes: asked }: TableScope, stored: Covered): OutcomeSummary[] {
  const { columns } = storedOutcomes(db, stored.experiment, stored, asked);
  return asked.map(({ isCondition }, k) => summariseOutcome(columns[k], isCondition));
}

function summaryRows(scope: TableScope): Rows {
  const names = scope.outcomes.map(({ name }) => name);
  const blocks = Iterator.from(scope.cases.filter((stored) => stored.runs > 0)).map((stored) => {
    const summaries = summariesIn(scope, stored);
    return {
      labels: stored.labels,
      columns: [names, ...OUTCOME_STATISTICS.map((name) => summaries.map((each) => each[name]))],
    };
  });
  return { header: [...scope.labels, 'outcome', ...OUTCOME_STATISTICS], blocks };
}

function summaryArrays(scope: TableScope): NamedArray[] {
  const summaries = new Map(scope.cases.map((stored) => [stored, summariesIn(scope, stored)]));
  const arrays = scope.outcomes.map(({ name }, c) =>
    overCases(scope, name, [OUTCOME_STATISTICS.length], (stored) => [
      OUTCOME_STATISTICS.map((each) => summaries.get(stored)?.[c][each] ?? NaN),
    ]),
  );
  return [
    ...arrays,
    ...caseAxis(scope),
    listArray('statistic', OUTCOME_STATISTICS),
    listArray('axes', ['case', 'statistic']),
  ];
}

const size: Table['size'] = (_, { parameters, runs }) => valuesOf(parameters) * runs;

export const outcomes: Table = { rows, arrays, size };
export const outcomeSummary: Table = { rows: summaryRows, arrays: summaryArrays, size };

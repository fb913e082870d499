// The tables of some experiments, as rows.
import type { StoredCase } from '../../../contract/experiments';
import {
  OUTCOME_STATISTICS,
  STATISTICS,
  curveOf,
  modelOf,
  observableIn,
  periodsOf,
  rowOf,
  runSeconds,
  stateColumns,
  summariseOutcome,
  timesOf,
  valuesOf,
  type OutcomeSummary,
} from '../../../engine';
import { Machine, replayOf } from '../../../engine/run';
import { csvLines } from '../../formats/csv';
import { tableFormatOf } from '../../formats/endings';
import type { Block, Rows } from '../../formats/rows';
import { idsOf, subjectOf } from '../../store/states';
import { hasSummary, summaryOf } from '../../store/summaries';
import { writeOut, writeWhole, type Chunks } from '../../system/write';
import { storedOutcomes } from './outcomes';
import {
  isStored,
  observablesIn,
  periodsIn,
  picked,
  recordsIn,
  replicatesIn,
  statesIn,
  storedRunsIn,
  type Covered,
  type TableScope,
} from './table-scope';

/** So many particles or runs make a block. */
const BLOCK = 4096;

function summary(scope: TableScope): Rows {
  function* blocks(): Generator<Block> {
    for (const stored of scope.cases.filter(({ runs }) => runs > 0)) {
      const { parameters } = stored;
      const records = recordsIn(scope, stored);
      const data = { parameters, summary: summaryOf(scope.db, stored).statistics };
      const times = picked(timesOf(parameters), records);
      for (const observable of parameters.observables) {
        const columns = STATISTICS.map((name) => picked(curveOf(data, observable, name), records));
        yield { labels: [...stored.labels, observable], columns: [times, ...columns] };
      }
    }
  }
  return { header: [...scope.labels, 'observable', 't', ...STATISTICS], blocks: blocks() };
}

function runs(scope: TableScope): Rows {
  const observables = observablesIn(scope);
  function* blocks(): Generator<Block> {
    for (const stored of scope.cases) {
      const { parameters, labels } = stored;
      const records = recordsIn(scope, stored);
      const times = picked(timesOf(parameters), records);
      for (const { replicate, series } of storedRunsIn(scope, stored)) {
        const columns = observables.map((name) =>
          parameters.observables.includes(name) ? picked(observableIn(parameters, series, name), records) : undefined,
        );
        yield { labels, counts: [replicate], columns: [times, ...columns] };
      }
    }
  }
  return { header: [...scope.labels, 'replicate', 't', ...observables], blocks: blocks() };
}

function states(scope: TableScope): Rows {
  const columnsOf = ({ parameters }: StoredCase): string[] =>
    stateColumns(modelOf(parameters).fields, parameters.dimension);
  const names = [...new Set(scope.cases.flatMap(columnsOf))];
  const ids = scope.cases.map(({ stateId }) => idsOf(scope.db, stateId));
  function* blocks(): Generator<Block> {
    for (const [k, stored] of scope.cases.entries()) {
      const places = names.map((name) => columnsOf(stored).indexOf(name));
      for (const { replicate, t, state } of statesIn(scope, stored)) {
        const labels = [...stored.labels, replicate, t];
        for (let from = 0; from < state.particles; from += BLOCK) {
          const numbers = Array.from({ length: Math.min(BLOCK, state.particles - from) }, (_, i) => from + i + 1);
          const rows = numbers.map((number) => rowOf(state, number - 1));
          const columns = places.map((place) => (place < 0 ? undefined : rows.map((each) => each[place])));
          yield {
            labels,
            columns: [numbers, ...columns, ...(ids.some(Boolean) ? [ids[k]?.slice(from, from + BLOCK)] : [])],
          };
        }
      }
    }
  }
  const added = ids.some(Boolean) ? [names.includes('track') ? 'track_' : 'track'] : [];
  return { header: [...scope.labels, 'replicate', 't', 'particle', ...names, ...added], blocks: blocks() };
}

function batches(scope: TableScope): Rows {
  function* blocks(): Generator<Block> {
    for (const stored of scope.cases) {
      const [subject, machine] = [subjectOf(scope.db, stored), new Machine()];
      for (const replicate of replicatesIn(scope, stored)) {
        const stepper = replayOf(subject, replicate, machine);
        for (let period = 1; period <= periodsOf(stored.parameters); period++) {
          const drawn = stepper.advanceTo(period).batches();
          const numbers = drawn.flatMap((batch, k) => Array.from(batch, () => k + 1));
          const members = drawn.flatMap((batch) => Array.from(batch, (member) => member + 1));
          yield { labels: stored.labels, counts: [replicate, period], columns: [numbers, members] };
        }
      }
    }
  }
  return { header: [...scope.labels, 'replicate', 'period', 'batch', 'particle'], blocks: blocks() };
}

function outcomes(scope: TableScope): Rows {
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

export function outcomeSummariesIn({ db, outcomes: asked }: TableScope, stored: Covered): OutcomeSummary[] {
  const { columns } = storedOutcomes(db, stored.experiment, stored, asked);
  return asked.map(({ isCondition }, k) => summariseOutcome(columns[k], isCondition));
}

function outcomeSummary(scope: TableScope): Rows {
  const names = scope.outcomes.map(({ name }) => name);
  const blocks = Iterator.from(scope.cases.filter((stored) => stored.runs > 0)).map((stored) => {
    const summaries = outcomeSummariesIn(scope, stored);
    return {
      labels: stored.labels,
      columns: [names, ...OUTCOME_STATISTICS.map((name) => summaries.map((each) => each[name]))],
    };
  });
  return { header: [...scope.labels, 'outcome', ...OUTCOME_STATISTICS], blocks };
}

export function tableRows(scope: TableScope): Rows {
  return { summary, runs, states, batches, outcomes, 'outcome-summary': outcomeSummary }[scope.request.table](scope);
}

/** About a tenth of a second's work. */
const SMALL_TABLE = { numbers: 3e5, seconds: 0.05 };

export function isSmallTable(scope: TableScope): boolean {
  const { table, replicate } = scope.request;
  const numbersOf = (stored: StoredCase): number => {
    const { parameters } = stored;
    if (table === 'summary')
      return valuesOf(parameters) * (hasSummary(scope.db, stored) ? STATISTICS.length : stored.runs);
    if (isStored(table))
      return valuesOf(parameters) * (table === 'runs' && Array.isArray(replicate) ? replicate.length : stored.runs);
    const { length } = replicatesIn(scope, stored);
    if (length * runSeconds({ ...parameters, observables: [] }) > SMALL_TABLE.seconds) return Infinity;
    if (table === 'batches') return length * parameters.particles * parameters.batchSize * periodsOf(parameters);
    return length * parameters.particles * modelOf(parameters).layout().stride * periodsIn(scope, stored).length;
  };
  return scope.cases.reduce((sum, stored) => sum + numbersOf(stored), 0) <= SMALL_TABLE.numbers;
}

/** To standard output if there is no path. */
export async function writeTable(scope: TableScope, path?: string): Promise<void> {
  const format = tableFormatOf(path);
  let chunks: Chunks;
  if (format === 'npz') chunks = (await import('./table-arrays')).npzOf(scope);
  else if (format === 'tex') chunks = (await import('../../formats/latex')).latexLines(tableRows(scope), scope.keys);
  else chunks = csvLines(tableRows(scope));
  if (path === undefined) writeOut(chunks);
  else writeWhole(path, chunks);
}

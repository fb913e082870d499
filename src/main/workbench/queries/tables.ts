// The CSV tables of an experiment, a line at a time.
import type { StoredCase } from '../../../contract/experiments';
import type { TableRequest } from '../../../contract/runs';
import {
  STATISTICS,
  modelOf,
  periodAt,
  periodOfRecord,
  periodsOf,
  recordsOf,
  refuse,
  rowOf,
  runSeconds,
  runsOf,
  stateColumns,
  sweptKeys,
  timeOfPeriod,
  timesOf,
  valueAt,
  valuesOf,
} from '../../../engine';
import { replayOf } from '../../../engine/run';
import { LINE_END, cells, numberCell, row } from '../../formats/csv';
import { caseOf, casesOf, checkReplicate } from '../../store/cases';
import type { Database } from '../../store/database';
import { designOf, experimentOf, subjectOfRun } from '../../store/experiments';
import { runsIn } from '../../store/runs';
import { hasSummary, summaryOf } from '../../store/summaries';
import { writeOut, writeWhole } from '../../system/write';

const STANDARD_KEYS = ['method', 'particles', 'dimension', 'batchSize', 'tau', 'dt'];

function layoutOf(
  db: Database,
  request: TableRequest,
): { keys: string[]; cases: StoredCase[]; prefix(stored: StoredCase): string } {
  const keys = [...new Set([...STANDARD_KEYS, ...sweptKeys(designOf(experimentOf(db, request.experiment)))])];
  const cases =
    request.case === undefined ? casesOf(db, request.experiment) : [caseOf(db, request.experiment, request.case)];
  return {
    keys,
    cases,
    prefix: ({ number, parameters }) => cells([number, ...keys.map((key) => valueAt(parameters, key))]),
  };
}

function* summaryTable(db: Database, request: TableRequest): Generator<string> {
  const { keys, cases, prefix } = layoutOf(db, request);
  yield row(['case', ...keys, 'observable', 't', ...STATISTICS]);
  for (const stored of cases.filter(({ runs }) => runs > 0)) {
    const start = prefix(stored);
    const times = timesOf(stored.parameters);
    const { statistics } = summaryOf(db, stored);
    let at = 0;
    for (const observable of stored.parameters.observables) {
      for (const t of times)
        yield `${start},${observable},${t},${Array.from(statistics.subarray(at, (at += STATISTICS.length)), numberCell).join()}${LINE_END}`;
    }
  }
}

function* runsTable(db: Database, request: TableRequest): Generator<string> {
  const { keys, cases, prefix } = layoutOf(db, request);
  const { replicate: only } = request;
  if (only)
    checkReplicate(
      cases.reduce((most, other) => (runsOf(other.parameters) > runsOf(most.parameters) ? other : most)),
      only,
    );
  yield row(['case', ...keys, 'replicate', 't', ...cases[0].parameters.observables]);
  for (const stored of cases) {
    const start = prefix(stored);
    const times = timesOf(stored.parameters).map(String);
    for (const { replicate, series } of only ? runsIn(db, stored, 1, only - 1) : runsIn(db, stored)) {
      if (only && replicate !== only) continue;
      const run = `${start},${replicate},`;
      for (let record = 0; record < times.length; record++) {
        let line = run + times[record];
        for (let k = record; k < series.length; k += times.length) line += `,${numberCell(series[k])}`;
        yield line + LINE_END;
      }
    }
  }
}

function* statesTable(
  db: Database,
  { experiment, case: number = 1, replicate = 1, at = 'end' }: TableRequest,
): Generator<string> {
  const subject = subjectOfRun(db, { experiment, case: number, replicate });
  const { parameters } = subject;
  const periods =
    at === 'all'
      ? Array.from({ length: recordsOf(parameters) }, (_, record) => periodOfRecord(parameters, record))
      : [at === 'end' ? periodsOf(parameters) : periodAt(parameters, at)];
  const stepper = replayOf(subject, replicate);
  yield row(['case', 'replicate', 't', 'particle', ...stateColumns(modelOf(parameters).fields, parameters.dimension)]);
  for (const period of periods) {
    const state = stepper.advanceTo(period).state();
    const start = `${number},${replicate},${timeOfPeriod(parameters, period)}`;
    for (let i = 0; i < state.particles; i++)
      yield `${start},${i + 1},${rowOf(state, i).map(numberCell).join()}${LINE_END}`;
  }
}

function* batchesTable(db: Database, { experiment, case: number = 1, replicate = 1 }: TableRequest): Generator<string> {
  const subject = subjectOfRun(db, { experiment, case: number, replicate });
  const stepper = replayOf(subject, replicate);
  yield row(['case', 'replicate', 'period', 'batch', 'particle']);
  for (let period = 1; period <= periodsOf(subject.parameters); period++) {
    for (const [k, batch] of stepper.advanceTo(period).batches().entries())
      for (const member of batch) yield `${number},${replicate},${period},${k + 1},${member + 1}${LINE_END}`;
  }
}

/** Whether the table is of what was stored, and not replayed from the seed. */
export function isStored(table: TableRequest['table']): boolean {
  return table === 'summary' || table === 'runs';
}

export function checkTableRequest({ table, at, replicate }: TableRequest): void {
  if (at !== undefined && table !== 'states')
    refuse('--at', `${at} picks a time of the states table, not of ${table}. Remove it, or use --table states.`);
  if (replicate !== undefined && table === 'summary')
    refuse('--replicate', `${replicate} picks a run, and the summary is over all. Remove it, or use --table runs.`);
}

/** About a tenth of a second's work. */
const SMALL_TABLE = { numbers: 3e5, seconds: 0.05 };

export function isSmallTable(db: Database, request: TableRequest): boolean {
  const { table, replicate, at } = request;
  const { cases } = layoutOf(db, isStored(table) ? request : { case: 1, ...request });
  const numbersOf = (stored: StoredCase): number => {
    const { parameters, runs } = stored;
    if (table === 'runs') return valuesOf(parameters) * (replicate ? 1 : runs);
    if (table === 'summary') return valuesOf(parameters) * (hasSummary(db, stored) ? STATISTICS.length : runs);
    if (runSeconds({ ...parameters, observables: [] }) > SMALL_TABLE.seconds) return Infinity;
    if (table === 'batches') return parameters.particles * parameters.batchSize * periodsOf(parameters);
    return parameters.particles * modelOf(parameters).layout().stride * (at === 'all' ? recordsOf(parameters) : 1);
  };
  return cases.reduce((sum, stored) => sum + numbersOf(stored), 0) <= SMALL_TABLE.numbers;
}

/** To standard output if there is no path. */
export function exportTable(db: Database, request: TableRequest, path?: string): void {
  const lines = { summary: summaryTable, runs: runsTable, states: statesTable, batches: batchesTable }[request.table](
    db,
    request,
  );
  if (path === undefined) writeOut(lines);
  else writeWhole(path, lines);
}

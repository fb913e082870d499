// The three CSV tables of an experiment, a line at a time.
import { divides } from '../../engine/design/checks';
import {
  periodOfRecord,
  periodsOf,
  recordsOf,
  runsOf,
  timeOfPeriod,
  timesOf,
  type Parameters,
} from '../../engine/design/parameters';
import { valueAt } from '../../engine/design/paths';
import { sweptKeys } from '../../engine/design/sweep';
import { refuse } from '../../engine/errors';
import { Machine } from '../../engine/run/machine';
import { Stepper, initialState, replaySetting } from '../../engine/run/stepper';
import { rowOf, stateColumns } from '../../engine/state';
import { STATISTICS } from '../../engine/statistics';
import type { StoredCase, TableRequest } from '../records';
import { caseOf, casesOf, checkReplicate } from '../store/cases';
import type { Database } from '../store/database';
import { designOf, experimentOf, replayable } from '../store/experiments';
import { runsIn } from '../store/runs';
import { subjectOf } from '../store/states';
import { summaryOf } from '../store/summaries';
import { LINE_END, cells, numberCell, row } from './csv';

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

export function periodAt(parameters: Parameters, t: number): number {
  const { tau, endTime } = parameters;
  const period = Math.round(t / tau);
  if ((t !== 0 && !divides(tau, t)) || period > periodsOf(parameters))
    refuse('at', `${t} is not a time of this run. Use a multiple of ${tau} from 0 to ${endTime}.`);
  return period;
}

function* statesTable(
  db: Database,
  { experiment, case: number = 1, replicate = 1, at = 'end' }: TableRequest,
): Generator<string> {
  replayable(db, experiment);
  const stored = caseOf(db, experiment, number);
  const { parameters } = stored;
  checkReplicate(stored, replicate);
  const periods =
    at === 'all'
      ? Array.from({ length: recordsOf(parameters) }, (_, record) => periodOfRecord(parameters, record))
      : [at === 'end' ? periodsOf(parameters) : periodAt(parameters, at)];
  const stepper = new Stepper(
    new Machine(),
    replaySetting(parameters),
    initialState(subjectOf(db, stored), replicate),
    replicate,
  );
  yield row(['case', 'replicate', 't', 'particle', ...stateColumns(parameters.dimension)]);
  for (const period of periods) {
    const state = stepper.advanceTo(period).state();
    const start = `${number},${replicate},${timeOfPeriod(parameters, period)}`;
    for (let i = 0; i < state.particles; i++)
      yield `${start},${i + 1},${rowOf(state, i).map(numberCell).join()}${LINE_END}`;
  }
}

export function tableLines(db: Database, request: TableRequest): Generator<string> {
  return { summary: summaryTable, runs: runsTable, states: statesTable }[request.table](db, request);
}

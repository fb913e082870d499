// `flockbench/engine`: runs a design from a script, with no Electron and no database.
import { planExperiment, type Case, type StateReader } from './design/cases';
import { periodsOf, runsOf, timeOfPeriod, timesOf, valuesOf } from './design/parameters';
import type { DesignInput } from './design/schema';
import type { Failure } from './run/failure';
import { Machine } from './run/machine';
import { simulate } from './run/simulate';
import { Stepper, initialState, replaySetting } from './run/stepper';
import type { State } from './state';
import { curveOf, observableIn, summariseSeries, type Measure } from './summary';
import { refuse } from './errors';

export { planExperiment, type Case, type Plan, type StateReader } from './design/cases';
export type { Parameters } from './design/parameters';
export type { Design, DesignInput } from './design/schema';
export { InputError, type Problem } from './errors';
export type { Failure, Measure, State };

export interface CaseResult extends Case {
  times: number[];
  runs: number;
  failures: Failure[];
  /** One run's values at `times`. Replicates count from 1. */
  series(observable: string, replicate: number): Float64Array;
  /** A statistic over the runs, at `times`. */
  statistic(observable: string, measure: Measure): number[];
}

/** Runs one case on the calling thread, to the same bits as the workbench. */
export function runCase(subject: Case, machine = new Machine()): CaseResult {
  const { parameters } = subject;
  const runs = runsOf(parameters);
  const values = valuesOf(parameters);
  const { series, failures } = simulate(machine, { ...subject, first: 1, count: runs });
  let summary: Float64Array | undefined;
  const recorded = (observable: string): string =>
    parameters.observables.includes(observable)
      ? observable
      : refuse('observable', `"${observable}" was not recorded. Use one of ${parameters.observables.join(', ')}.`);
  return {
    ...subject,
    times: timesOf(parameters),
    runs,
    failures,
    series(observable, replicate) {
      if (!(Number.isInteger(replicate) && replicate >= 1 && replicate <= runs))
        refuse('replicate', `${replicate} does not exist. Use 1 to ${runs}.`);
      return observableIn(
        parameters,
        series.subarray((replicate - 1) * values, replicate * values),
        recorded(observable),
      );
    },
    statistic: (observable, measure) =>
      curveOf(
        { parameters, summary: (summary ??= summariseSeries(parameters, [series])) },
        recorded(observable),
        measure,
      ),
  };
}

/** Checks a design, as an experiment file would hold it, and runs every case. */
export function runDesign(design: DesignInput, readState?: StateReader): CaseResult[] {
  const machine = new Machine();
  return planExperiment(design, readState).cases.map((subject) => runCase(subject, machine));
}

/** The particles of one run, at the start and after every period. */
export function* replay(subject: Case, replicate = 1): Generator<State & { t: number }> {
  const { parameters } = subject;
  const stepper = new Stepper(new Machine(), replaySetting(parameters), initialState(subject, replicate), replicate);
  for (let period = 0; period <= periodsOf(parameters); period++)
    yield { t: timeOfPeriod(parameters, period), ...stepper.advanceTo(period).state() };
}

// Gives figures their numbers from the store. What was not recorded is replayed from the seed.
import type { StoredCase } from '../../../contract/experiments';
import {
  curveOf,
  largest,
  leading,
  once,
  periodsOf,
  quote,
  refuse,
  runSeconds,
  sweptKeys,
  valueAt,
  type Parameters,
  type Subject,
} from '../../../engine';
import { Machine, measureStart, replayOf, simulate } from '../../../engine/run';
import type { Source } from '../../../figures/cases/options';
import type { CaseData, DataSource } from '../../../figures/cases/source';
import { checkKey } from '../../../figures/cases/styles';
import { caseOf, casesOf, checkReplicate } from '../../store/cases';
import type { Database } from '../../store/database';
import { designOf, experimentOf, replayable } from '../../store/experiments';
import { runsIn } from '../../store/runs';
import { subjectOf } from '../../store/states';
import { summaryOf } from '../../store/summaries';

/** An unfinished case has no stored summary, and a chart of it must not wait for a million runs. */
const LIVE_RUNS = 1000;
const REPLAY_SECONDS = 0.2;

export function replaysOf(
  machine: () => Machine,
  subject: () => Subject,
  summary: Float64Array,
  runs: number,
  parameters: Parameters,
): Pick<CaseData, 'states' | 'widest' | 'start'> {
  return {
    states(replicate, periods, most) {
      const stepper = replayOf(subject(), replicate, machine());
      return periods.map((period) => leading(stepper.advanceTo(period).state(), most));
    },
    widest: once(() => {
      if (parameters.observables.includes('diameterX'))
        return { diameterX: largest(curveOf({ parameters, summary }, 'diameterX', 'max')), runs };
      const probe = { ...parameters, observables: ['diameterX'], recordEvery: Math.ceil(periodsOf(parameters) / 1000) };
      const count = Math.max(1, Math.min(runs, 1000, Math.floor(REPLAY_SECONDS / runSeconds(probe))));
      return {
        diameterX: largest(simulate(machine(), { ...subject(), parameters: probe, first: 1, count }).series),
        runs: count,
      };
    }),
    start: once(() => measureStart(machine(), subject())),
  };
}

function chosenCases(db: Database, { experiment, cases, where = {} }: Source): StoredCase[] {
  let chosen = cases ? cases.map((number) => caseOf(db, experiment, number)) : casesOf(db, experiment);
  for (const [key, value] of Object.entries(where)) {
    checkKey('where', key, chosen);
    const values = chosen.map(({ parameters }) => valueAt(parameters, key));
    chosen = chosen.filter((_, k) =>
      typeof values[k] === 'number'
        ? values[k] === Number(value)
        : String(values[k]).toLowerCase() === String(value).toLowerCase(),
    );
    if (!chosen.length)
      refuse(
        'where',
        `no case of experiment ${experiment} has ${key} = ${quote(value)}. Use one of ${[...new Set(values)].slice(0, 20).join(', ')}.`,
      );
  }
  return chosen;
}

/** `live` settles for the first runs of an unfinished case. */
export function figureSource(db: Database, live = false): DataSource {
  const machine = once(() => new Machine());
  return (source) => {
    const experiment = experimentOf(db, source.experiment);
    const swept = sweptKeys(designOf(experiment));
    return chosenCases(db, source).map((stored): CaseData => {
      const { parameters, runs } = stored;
      const summary = once(() => summaryOf(db, stored, live ? LIVE_RUNS : Infinity));
      const replays = once(
        () => (
          replayable(db, experiment.id),
          replaysOf(machine, () => subjectOf(db, stored), summary().statistics, runs, parameters)
        ),
      );
      return {
        parameters,
        get summary() {
          return summary().statistics;
        },
        get summarised() {
          return summary().runs;
        },
        experiment: experiment.id,
        experimentName: experiment.name,
        number: stored.number,
        swept,
        runs,
        failed: stored.failed,
        secondsPerRun: stored.computeSeconds / runs,
        series: (most, after) => runsIn(db, stored, most, after),
        states: (replicate, periods, most) => (
          checkReplicate(stored, replicate),
          replays().states(replicate, periods, most)
        ),
        widest: () => replays().widest(),
        start: () => replays().start(),
      };
    });
  };
}

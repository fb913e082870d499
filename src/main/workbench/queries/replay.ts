// A single run, replayed to be watched or taken as a new start.
import type { Replay, RunName } from '../../../contract/runs';
import {
  copyOf,
  copyOfBatches,
  count,
  designOfCase,
  durationText,
  fullSystemOf,
  isBuiltIn,
  isFull,
  leading,
  methodOf,
  periodAt,
  periodsOf,
  refuse,
  rowOf,
  runSeconds,
  spreadPeriods,
  timeOfPeriod,
  withSummation,
  type DesignInput,
  type Parameters,
} from '../../../engine';
import { referenceOf, replayOf } from '../../../engine/run';
import type { Database } from '../../store/database';
import { subjectOfRun } from '../../store/experiments';

const DRAWN_PARTICLES = 600;
const MOST_FRAMES = 500;
const LONGEST_FULL_SYSTEM = 20;

/** As far as their members are drawn. Where partners are drawn, a particle leads its own. */
function shownBatches(parameters: Parameters, batches: Int32Array[]): number[][] {
  if (isFull(parameters)) return [];
  const isOwn = methodOf(parameters).partners === 'drawn';
  let drawn = 0;
  const shown: number[][] = [];
  for (const [i, batch] of (isOwn ? batches.slice(0, DRAWN_PARTICLES) : batches).entries()) {
    const members = [...(isOwn ? [i] : []), ...batch].filter((member) => member < DRAWN_PARTICLES);
    if (members.length < 2) continue;
    shown.push(members);
    if ((drawn += batch.length) >= 2 * DRAWN_PARTICLES) break;
  }
  return shown;
}

export function replayRun(db: Database, run: RunName): Replay {
  const subject = subjectOfRun(db, run);
  const { parameters } = subject;
  const stepper = replayOf(subject, run.replicate);
  const full =
    !isBuiltIn(parameters) || parameters.summation === 'fast'
      ? fullSystemOf(parameters)
      : withSummation(fullSystemOf(parameters), parameters.particles > 8192 ? 'auto' : 'direct');
  const cost = runSeconds(full);
  const wanted = !isFull(parameters);
  const beside =
    wanted && cost <= LONGEST_FULL_SYSTEM ? referenceOf({ ...subject, parameters: full }, run.replicate) : undefined;
  const periods = spreadPeriods(periodsOf(parameters), MOST_FRAMES);
  const frames = periods.map((period) => ({
    t: timeOfPeriod(parameters, period),
    state: leading(stepper.advanceTo(period).state(), DRAWN_PARTICLES),
    full: beside && leading(beside.advanceTo(period).state(), DRAWN_PARTICLES),
    batches: shownBatches(parameters, stepper.batches()),
  }));
  const notes = [
    parameters.particles > DRAWN_PARTICLES &&
      `All ${count(parameters.particles)} particles are simulated, and the first ${DRAWN_PARTICLES} drawn.`,
    periods[1] > 1 && `A frame every ${count(periods[1])} periods.`,
    wanted && !beside && `The full system is left out, because it would take about ${durationText(cost)}.`,
    parameters.dimension > 3 && `The first 3 of ${parameters.dimension} dimensions are drawn.`,
  ];
  return { parameters, frames, notes: notes.filter((note) => note !== false) };
}

/** The run's case as a design that starts from the run's state at `t`. */
export function designFromFrame(db: Database, run: RunName, t: number): DesignInput {
  const subject = subjectOfRun(db, run);
  const { parameters } = subject;
  const state = replayOf(subject, run.replicate).advanceTo(periodAt(parameters, t)).state();
  if (!rowOf(state, 0).every(Number.isFinite))
    refuse('at', `the run had diverged by t = ${t}. Choose an earlier frame.`);
  const file = `experiment ${run.experiment}, case ${run.case}, replicate ${run.replicate}, t = ${t}`;
  return {
    ...designOfCase(parameters),
    name: `From ${file}`,
    initial: { file },
    copies: [
      copyOf({ file }, state, !isBuiltIn(parameters)),
      ...(subject.list ? [copyOfBatches(parameters.batches?.file as string, subject.list)] : []),
    ],
  };
}

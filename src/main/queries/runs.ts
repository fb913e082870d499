// Single runs: ranked to find the outlier, replayed to be watched, or taken as a new start.
import { runSeconds } from '../../engine/design/cost';
import { periodsOf, timeOfPeriod, type Parameters } from '../../engine/design/parameters';
import { parametersSchema, type DesignInput } from '../../engine/design/schema';
import { chooseSummation } from '../../engine/design/summation';
import { refuse } from '../../engine/errors';
import { Machine } from '../../engine/run/machine';
import { Stepper, initialState, referenceSetting, replaySetting } from '../../engine/run/stepper';
import { leading, rowsOf, type State } from '../../engine/state';
import { largest, observableIn } from '../../engine/summary';
import { count, durationText } from '../../engine/text';
import { spreadPeriods } from '../../figures/build/trajectories';
import { periodAt } from '../files/export-tables';
import type { RankRequest, Ranking, Replay, RunName } from '../records';
import { caseOf, checkReplicate } from '../store/cases';
import type { Database } from '../store/database';
import { replayable } from '../store/experiments';
import { runsIn } from '../store/runs';
import { subjectOf } from '../store/states';

const DRAWN_PARTICLES = 600;
const MOST_FRAMES = 500;
const LONGEST_FULL_SYSTEM = 20;

export function rankRuns(db: Database, { experiment, case: number, observable, at, order }: RankRequest): Ranking {
  const stored = caseOf(db, experiment, number);
  const { parameters } = stored;
  if (!parameters.observables.includes(observable))
    refuse('observable', `"${observable}" was not recorded. Use one of ${parameters.observables.join(', ')}.`);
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

function begin(
  db: Database,
  { experiment, case: number, replicate }: RunName,
): { parameters: Parameters; start: State; stepper: Stepper } {
  replayable(db, experiment);
  const stored = caseOf(db, experiment, number);
  checkReplicate(stored, replicate);
  const start = initialState(subjectOf(db, stored), replicate);
  return {
    parameters: stored.parameters,
    start,
    stepper: new Stepper(new Machine(), replaySetting(stored.parameters), start, replicate),
  };
}

function batchesOf({ method, particles, batchSize }: Parameters, drawn: Int32Array): number[][] {
  const size = method === 'mc' ? batchSize - 1 : batchSize;
  const lone = method === 'rbm-1' && particles % batchSize === 1;
  const batches = new Map<number, number[]>();
  drawn.forEach((member, k) => {
    const batch = Math.floor((lone && k === particles - 1 ? k - 1 : k) / size);
    if (member >= DRAWN_PARTICLES || (method === 'mc' && batch >= DRAWN_PARTICLES)) return;
    if (!batches.has(batch)) batches.set(batch, method === 'mc' ? [batch] : []);
    batches.get(batch)?.push(member);
  });
  return [...batches.values()].filter(({ length }) => length > 1).slice(0, Math.ceil((2 * DRAWN_PARTICLES) / size));
}

export function replayRun(db: Database, run: RunName): Replay {
  const { parameters, start, stepper } = begin(db, run);
  const full =
    parameters.summation === 'fast'
      ? { ...parameters, method: 'full' as const }
      : chooseSummation({ ...parameters, method: 'full' }, parameters.particles > 8192 ? 'auto' : 'direct');
  const cost = runSeconds({ ...full, observables: [] });
  const wanted = parameters.method !== 'full';
  const beside =
    wanted && cost <= LONGEST_FULL_SYSTEM
      ? new Stepper(new Machine(), referenceSetting(full), start, run.replicate)
      : undefined;
  const periods = spreadPeriods(periodsOf(parameters), MOST_FRAMES);
  const frames = periods.map((period) => ({
    t: timeOfPeriod(parameters, period),
    state: leading(stepper.advanceTo(period).state(), DRAWN_PARTICLES),
    full: beside && leading(beside.advanceTo(period).state(), DRAWN_PARTICLES),
    batches: batchesOf(parameters, stepper.drawn()),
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
  const { parameters, stepper } = begin(db, run);
  const rows = rowsOf(stepper.advanceTo(periodAt(parameters, t)).state());
  if (!rows[0].every(Number.isFinite)) refuse('at', `the run had diverged by t = ${t}. Choose an earlier frame.`);
  const file = `experiment ${run.experiment}, case ${run.case}, replicate ${run.replicate}, t = ${t}`;
  const kept = Object.fromEntries(Object.entries(parameters).filter(([key]) => key in parametersSchema.shape));
  return { ...kept, name: `From ${file}`, summation: 'auto', initial: { file }, copies: [{ file, rows }] };
}

// A run as frames for the window, beside its full system.
import type { Replay, ReplayFrame } from '../../../contract/runs';
import {
  count,
  durationText,
  fullSystemOf,
  isBuiltIn,
  isFull,
  methodOf,
  modelOf,
  periodsOf,
  runSeconds,
  sampleOf,
  spelled,
  spreadOver,
  spreadPeriods,
  timeOfPeriod,
  withSummation,
  type Parameters,
  type Subject,
} from '../../../engine';
import { particleValues, referenceOf, replayOf } from '../../../engine/run';

const MOST_PARTICLES = 20_000;
const MOST_FRAMES = 500;
const MOST_NUMBERS = 12e6;
const MOST_JOINED = 1200;
const LONGEST_FULL_SYSTEM = 20;

/** In terms of the particles that are drawn. Where partners are drawn, a particle leads its own. */
function shownBatches(parameters: Parameters, batches: Int32Array[], places: Map<number, number>): number[][] {
  const isOwn = methodOf(parameters).partners === 'drawn';
  const shown: number[][] = [];
  for (let i = 0, joined = 0; i < batches.length && joined < MOST_JOINED; i++) {
    if (isOwn && !places.has(i)) continue;
    const members = [...(isOwn ? [i] : []), ...batches[i]].flatMap((member) => places.get(member) ?? []);
    if (members.length > 1) joined += shown[shown.push(members) - 1].length;
  }
  return shown;
}

function fullBeside(parameters: Parameters): Parameters {
  return !isBuiltIn(parameters) || parameters.summation === 'fast'
    ? fullSystemOf(parameters)
    : withSummation(fullSystemOf(parameters), parameters.particles > 8192 ? 'auto' : 'direct');
}

export interface Filming {
  replicate: number;
  colorBy?: string;
  /** Leaves out the full system and the batches. */
  alone?: boolean;
  mostFrames?: number;
  /** Asked before each period. The frames so far are then all. */
  isStopped(): boolean;
}

export function framesOf(
  subject: Subject,
  { replicate, alone, mostFrames = MOST_FRAMES, isStopped, ...wishes }: Filming,
): Replay {
  const { parameters } = subject;
  const { stride, places } = modelOf(parameters).layout();
  const phase =
    'x' in places
      ? Object.keys(places).find((name) => name !== 'x' && places[name].period && places[name].width === 1)
      : undefined;
  const text = wishes.colorBy ?? phase;
  const colors = text === undefined ? undefined : particleValues(subject, { field: 'colorBy', text });
  const full = fullBeside(parameters);
  const isBatched = !alone && !isFull(parameters);
  const steppers = [
    replayOf(subject, replicate),
    ...(isBatched && runSeconds(full) <= LONGEST_FULL_SYSTEM
      ? [referenceOf({ ...subject, parameters: full }, replicate)]
      : []),
  ];
  const drawn = spreadOver(parameters.particles, MOST_PARTICLES);
  const placeOf = new Map(Array.from(drawn, (member, k) => [member, k]));
  const room = Math.floor(MOST_NUMBERS / (drawn.length * (stride + Number(colors !== undefined)) * steppers.length));
  const periods = spreadPeriods(periodsOf(parameters), Math.max(10, Math.min(mostFrames, room)));
  const frames: ReplayFrame[] = [];
  let reached = 0;
  for (const period of periods) {
    for (; reached < period && !isStopped(); reached++) for (const { group } of steppers) group.advanceTo(reached + 1);
    if (reached < period) break;
    const t = timeOfPeriod(parameters, period);
    const states = steppers.map((stepper) => stepper.advanceTo(period).state());
    const [state, beside] = states.map((each) => sampleOf(each, drawn));
    frames.push({
      t,
      state,
      full: beside,
      batches: isBatched ? shownBatches(parameters, steppers[0].batches(), placeOf) : [],
      values:
        colors &&
        states.map((each) => colors.of(each, t)).map((all) => Float64Array.from(drawn, (member) => all[member])),
    });
  }
  const notes = [
    parameters.particles > MOST_PARTICLES &&
      `All ${count(parameters.particles)} particles are simulated, and ${count(MOST_PARTICLES)} drawn, evenly spread.`,
    periods[1] > 1 && `A frame every ${count(periods[1])} periods.`,
    isBatched &&
      steppers.length < 2 &&
      `The full system is left out, because it would take about ${durationText(runSeconds(full))}.`,
  ];
  const period = text !== undefined && Object.hasOwn(places, spelled(text)) ? places[spelled(text)].period : 0;
  const coloring = colors && { text: text as string, areClusters: colors.areClusters, period };
  return { parameters, frames, coloring, notes: notes.filter((note) => note !== false) };
}

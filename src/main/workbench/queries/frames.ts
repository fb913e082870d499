// A run as shots for the window, beside its full system.
import type { Replay } from '../../../contract/runs';
import {
  count,
  durationText,
  fullBeside,
  isFull,
  modelOf,
  runSeconds,
  spreadPeriods,
  type Asked,
  type Subject,
} from '../../../engine';
import { Machine, particleValues, referenceOf, replayOf } from '../../../engine/run';
import { MOST_FRAMES } from '../../../figures/view/film';
import { shotsOf } from '../../../figures/view/shots';

const MOST_PARTICLES = 20_000;
const MOST_NUMBERS = 12e6;
const LONGEST_FULL_SYSTEM = 20;

export interface Filming {
  replicate: number;
  expressions: Asked[];
  /** Leaves out the full system and the batches. */
  alone?: boolean;
  mostFrames?: number;
  /** Asked before each period. The frames so far are then all. */
  isStopped(): boolean;
}

export function framesOf(subject: Subject, filming: Filming): Replay {
  const { replicate, expressions, alone, mostFrames = MOST_FRAMES, isStopped } = filming;
  const { parameters } = subject;
  const full = fullBeside(parameters);
  const withBatches = !alone && !isFull(parameters);
  const hasReference = withBatches && runSeconds(full) <= LONGEST_FULL_SYSTEM;
  const run = replayOf(subject, replicate);
  const trajectories = hasReference ? [run, referenceOf({ ...subject, parameters: full }, replicate)] : [run];
  const numbers =
    Math.min(parameters.particles, MOST_PARTICLES) * (modelOf(parameters).layout().stride + expressions.length);
  const room = Math.floor(MOST_NUMBERS / (numbers * trajectories.length));
  const periods = spreadPeriods(run.last, Math.max(10, Math.min(mostFrames, room)));
  const machine = new Machine();
  const shooting = {
    ...{ parameters, trajectories, expressions, withBatches, isStopped, mostParticles: MOST_PARTICLES },
    particleValues: (asked: Asked) => particleValues(subject, asked, machine),
  };
  const notes = [
    parameters.particles > MOST_PARTICLES &&
      `All ${count(parameters.particles)} particles are simulated, and ${count(MOST_PARTICLES)} drawn, evenly spread.`,
    periods[1] > 1 && `A frame every ${count(periods[1])} periods.`,
    withBatches &&
      !hasReference &&
      `The full system is left out, because it would take about ${durationText(runSeconds(full))}.`,
  ];
  return { parameters, frames: [...shotsOf(shooting, periods)], notes: notes.filter((note) => note !== false) };
}

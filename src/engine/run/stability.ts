// Whether a typed model's step looks too large. No formula tells, so a few steps are tried.
import { counting } from '../base/groups';
import type { Case, Subject } from '../design/cases';
import { modelOf } from '../design/parameters';
import { Machine } from '../machine/machine';
import { shrunk } from './start';
import { replayOf } from './stepper';

const PARTICLES = 128;
const STEPS = 30;
/** Growth beyond this is looked at again, with a step this many times shorter. */
const SUSPECT = 10;

/** What each step adds to the state, by nearest images. */
function movesOf(subject: Subject, machine: Machine, finer = 1): number[][] {
  const { parameters } = subject;
  const { places } = modelOf(parameters).layout();
  const { dt } = parameters;
  const stepper = replayOf(
    { ...subject, parameters: { ...parameters, tau: dt, dt: dt / finer, endTime: STEPS * dt } },
    1,
    machine,
  );
  const states = counting(STEPS + 1).map((step) => stepper.advanceTo(step).state().fields);
  return states.slice(1).map((fields, step) =>
    Object.entries(places).flatMap(([name, { period }]) =>
      Array.from(fields[name], (value, k) => {
        const move = value - states[step][name][k];
        return period ? move - period * Math.round(move / period) : move;
      }),
    ),
  );
}

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
const sizeOf = (move: number[]): number => Math.sqrt(dot(move, move));
const lateSize = (moves: number[][]): number => Math.max(...moves.slice(-5).map(sizeOf));

/** An overshoot that a bounded force keeps from growing: each step undoes the one before, without dying down. */
function zigzags(moves: number[][]): boolean {
  const late = moves.slice(-10);
  return (
    lateSize(moves) > 0.3 * sizeOf(moves[0]) &&
    late.slice(1).every((move, k) => dot(move, late[k]) < -0.7 * sizeOf(move) * sizeOf(late[k]))
  );
}

/** What was seen, if the step looks unstable. */
export function instabilityOf(whole: Case, machine: Machine): string | undefined {
  const subject = shrunk(whole, PARTICLES);
  const moves = movesOf(subject, machine);
  if (zigzags(moves)) return 'each step undoes the one before';
  if (lateSize(moves) <= SUSPECT * sizeOf(moves[0])) return undefined;
  const calm = lateSize(movesOf(subject, machine, SUSPECT));
  if (Number.isFinite(calm))
    return lateSize(moves) <= SUSPECT * calm
      ? undefined
      : `it blows up within ${STEPS} steps, and not with a tenth of dt`;
  return Number.isFinite(sizeOf(moves[0]))
    ? `it blows up within ${STEPS} steps, as it does with a tenth of dt`
    : undefined;
}

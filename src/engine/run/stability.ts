// Whether a typed model's step looks too large. No formula tells, so a few steps are tried.
import { counting } from '../base/groups';
import type { Case, Subject } from '../design/cases';
import { modelOf } from '../design/parameters';
import { Machine } from '../machine/machine';
import { equationsOf } from '../typed/parameters';
import { shrunk } from './start';
import { stepperOf } from './stepper';

const PARTICLES = 128;
const STEPS = 30;
/** How many times more than expected a step must move. */
const SUSPECT = 4;

/** What each step adds to the state, by nearest images. */
function movesOf(subject: Subject, machine: Machine, finer = 1): number[][] {
  const { parameters } = subject;
  const { places } = modelOf(parameters).layout();
  const { dt } = parameters;
  const stepper = stepperOf(
    { ...subject, parameters: { ...parameters, tau: dt, dt: dt / finer, endTime: STEPS * dt } },
    1,
    machine,
  );
  const states = counting(STEPS + 1).map((step) => stepper.advanceTo(step).state().fields);
  return states.slice(1).map((fields, step) =>
    Object.entries(places).flatMap(([name, { periods }]) =>
      Array.from(fields[name], (value, k) => {
        const period = periods[k % periods.length];
        const move = value - states[step][name][k];
        return period ? move - period * Math.round(move / period) : move;
      }),
    ),
  );
}

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
/** Not by squares, which a few fast particles would rule. */
const sizeOf = (move: number[]): number => move.reduce((sum, value) => sum + Math.abs(value), 0);
const lateSize = (moves: number[][]): number => Math.max(...moves.slice(-5).map(sizeOf));

/** The cosine between each of the last moves and the one before. */
function turnsOf(moves: number[][]): number[] {
  const late = moves.slice(-10);
  return late.slice(1).map((move, k) => dot(move, late[k]) / Math.sqrt(dot(move, move) * dot(late[k], late[k])));
}

/** What was seen, if the step looks unstable. */
export function instabilityOf(whole: Case, machine: Machine): string | undefined {
  // A smaller step would be another model.
  if (equationsOf(modelOf(whole.parameters).text.equations).stepwise) return undefined;
  const subject = shrunk(whole, PARTICLES);
  const moves = movesOf(subject, machine);
  const [first, late, turns] = [sizeOf(moves[0]), lateSize(moves), turnsOf(moves)];
  const isSmooth = turns.every((turn) => turn > 0.5) && late <= SUSPECT * first;
  if (!Number.isFinite(first) || late <= 0.3 * first || isSmooth) return undefined;
  if (turns.every((turn) => turn < -0.7)) return 'each step undoes the one before';
  const calm = lateSize(movesOf(subject, machine, 10));
  if (!Number.isFinite(calm)) return `it blows up within ${STEPS} steps, as it does with a tenth of dt`;
  return late <= SUSPECT * calm ? undefined : 'it moves far more than with a tenth of dt';
}

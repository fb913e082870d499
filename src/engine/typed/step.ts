// A step of length dt, as passes in order. A feature of the language adds a pass to `passesOf`.
import { STAGES, type Stepping } from '../compile/stepping';
import type { History } from './history';
import type { LoadedProgram } from './loaded-program';
import { noiseOn } from './noise';
import type { Partners } from './partners';

/** `t` is the step's start. */
export type StepPass = (partners: Partners, t: number) => void;

interface Rk4Step {
  t: number;
  h: number;
  /** The addresses of the state, and of the states between the stages. */
  state: number;
  staged: number;
  wraps: boolean;
}

/** The classical Runge–Kutta method. */
export function rk4Step(partners: Partners, { rk4, held }: Stepping, { t, h, state, staged, wraps }: Rk4Step): void {
  const last = wraps ? STAGES.lastAndWrap : STAGES.last;
  partners.run(rk4, { from: state, to: staged, t, reach: h / 2, stage: STAGES.first }, held);
  partners.run(rk4, { from: staged, to: staged, t: t + h / 2, reach: h / 2, stage: 1 }, held);
  partners.run(rk4, { from: staged, to: staged, t: t + h / 2, reach: h, stage: 2 }, held);
  partners.run(rk4, { from: staged, to: state, t: t + h, reach: h / 6, stage: last }, held);
}

function noisePass({ stage, program }: LoadedProgram): StepPass {
  const draw = noiseOn(stage.machine, program.noise);
  return ({ list, members }) => draw(list, members);
}

/** It advances the equations, and wraps periodic fields. Euler's method needs no `staged`. */
function equationsPass(
  { stage: { state }, program: { stepping } }: LoadedProgram,
  dt: number,
  staged: number,
): StepPass {
  if (staged) return (partners, t) => rk4Step(partners, stepping, { t, h: dt, state, staged, wraps: true });
  return (partners, t) =>
    partners.run(stepping.euler, { from: state, to: state, t, reach: 0, stage: 0 }, stepping.held);
}

/** It assigns all the rules together, and wraps periodic fields again. */
function rulesPass({ stage: { state } }: LoadedProgram, rules: NonNullable<Stepping['rules']>, dt: number): StepPass {
  return (partners, t) => partners.run(rules, { from: state, to: state, t: t + dt, reach: 0, stage: 0 }, rules.held);
}

export function passesOf(loaded: LoadedProgram, dt: number, staged: number, history?: History): StepPass[] {
  const { noise, moving, stepping } = loaded.program;
  const passes: (StepPass | false | undefined)[] = [
    history && ((partners, t) => history.remember(partners, Math.round(t / dt))),
    noise.length > 0 && noisePass(loaded),
    moving.length > 0 && equationsPass(loaded, dt, staged),
    history && ((partners, t) => history.recall(partners, Math.round(t / dt) + 1)),
    stepping.rules && rulesPass(loaded, stepping.rules, dt),
  ];
  return passes.flatMap((pass) => pass || []);
}

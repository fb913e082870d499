import { runsOf } from '../design/parameters';
import type { Machine } from './machine';
import { simulate } from './simulate';
import type { Subject } from './stepper';

export interface Start {
  /** The mean over the initial states. */
  ssdV: number;
  /** Of the first initial state. */
  diameterX: number;
  diameterV: number;
}

const MOST_PARTICLES_DRAWN = 1e6;

/** Observables at t = 0, whether or not the case records them. */
export function measureStart(machine: Machine, { parameters, given }: Subject): Start {
  const atStart = (observables: string[], count: number): Float64Array =>
    simulate(machine, {
      given,
      parameters: { ...parameters, method: 'rbm-1', batchSize: 2, endTime: 0, observables },
      first: 1,
      count,
    }).series;
  const states = parameters.initial.perReplicate
    ? Math.min(runsOf(parameters), Math.ceil(MOST_PARTICLES_DRAWN / parameters.particles))
    : 1;
  const [diameterX, diameterV] = atStart(['diameterX', 'diameterV'], 1);
  return { ssdV: atStart(['ssdV'], states).reduce((sum, value) => sum + value) / states, diameterX, diameterV };
}

import type { Start } from '../cucker-smale/theory/start';
import type { Subject } from '../design/cases';
import { runsOf } from '../design/parameters';
import type { Machine } from '../machine/machine';
import { simulate } from './simulate';

const MOST_PARTICLES_DRAWN = 1e6;

/** Observables at t = 0, whether or not the case records them. */
export function measureStart(machine: Machine, subject: Subject): Start {
  const { parameters } = subject;
  const atStart = (observables: string[], count: number): Float64Array =>
    simulate(machine, {
      ...subject,
      parameters: {
        ...parameters,
        method: 'rbm-1',
        batchSize: 2,
        batchBy: undefined,
        nearRadius: 0,
        endTime: 0,
        observables,
      },
      first: 1,
      count,
    }).series;
  const states = parameters.initial.perReplicate
    ? Math.min(runsOf(parameters), Math.ceil(MOST_PARTICLES_DRAWN / parameters.particles))
    : 1;
  const [diameterX, diameterV] = atStart(['diameterX', 'diameterV'], 1);
  return { ssdV: atStart(['ssdV'], states).reduce((sum, value) => sum + value) / states, diameterX, diameterV };
}

// One case's parameters, its model, and what follows from the two.
import type * as z from 'zod';
import type { Model } from '../case/model';
import { needsClocks, needsReference, type Observable } from '../case/observables';
import { periodsOf, recordsOf } from '../case/parameters';
import type { Smoothness } from '../cucker-smale/kernels/smoothness';
import { cuckerSmale } from '../cucker-smale/model';
import { chooseSummation } from '../cucker-smale/summation';
import { isFull, methodOf } from '../methods';
import type { ReferenceNeed } from '../record/recorder';
import type { parametersSchema } from './schema';

export interface Parameters extends z.output<typeof parametersSchema> {
  dt: number;
  /** The way that was chosen. */
  summation: 'direct' | 'fast';
  /** The fast sum's box sizes, kept so that a replay makes the same boxes. */
  smoothness?: Smoothness;
}

export function modelOf(parameters: Parameters): Model {
  return cuckerSmale(parameters);
}

export function observableOf(parameters: Parameters, name: string): Observable {
  return modelOf(parameters).observables[name];
}

/** The full system has nothing random but its initial state. */
export function runsOf(parameters: Parameters): number {
  return isFull(parameters) && !parameters.initial.perReplicate ? 1 : parameters.replicates;
}

/** The case as the full system, recording nothing. */
export function fullSystemOf(parameters: Parameters): Parameters {
  return { ...parameters, method: 'full', observables: [] };
}

/** Undefined if no observable needs a reference, or the run is its own. */
export function referenceNeed(parameters: Parameters): ReferenceNeed | undefined {
  const { particles, batchSize, reference } = parameters;
  const { observables, fields } = modelOf(parameters);
  const comparing = parameters.observables.map((name) => observables[name]).filter(needsReference);
  if (!comparing.length || (isFull(parameters) && reference === 'same')) return undefined;
  const clocks = methodOf(parameters).sequential && comparing.some(needsClocks);
  const periods = periodsOf(parameters);
  // A clock is binomial with mean `periods`, and passes this with a chance below 10⁻²⁰.
  const horizon = Math.min(
    Math.ceil(periods + 10 * Math.sqrt(periods) + 35),
    Math.floor((periods * particles) / batchSize),
  );
  return {
    fields: fields.map(({ name }) => name).filter((name) => comparing.some(({ field }) => field === name)),
    clocks,
    frames: clocks ? horizon + 1 : recordsOf(parameters),
  };
}

/** The case with its way of taking the full sum chosen. */
export function withSummation(parameters: Parameters, asked: 'auto' | 'direct' | 'fast'): Parameters {
  const sumsAll =
    isFull(parameters) || parameters.batchSize === parameters.particles || referenceNeed(parameters) !== undefined;
  return chooseSummation(parameters, asked, sumsAll);
}

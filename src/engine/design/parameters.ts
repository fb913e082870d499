// One case's parameters, and what follows from them.
import type * as z from 'zod';
import type { Smoothness } from '../kernels/smoothness';
import { OBSERVABLES } from '../observables';
import type { parametersSchema } from './schema';

export interface Parameters extends z.output<typeof parametersSchema> {
  dt: number;
  /** The way that was chosen. */
  summation: 'direct' | 'fast';
  /** The fast sum's box sizes, kept so that a replay makes the same boxes. */
  smoothness?: Smoothness;
}

export function periodsOf({ endTime, tau }: Pick<Parameters, 'endTime' | 'tau'>): number {
  return Math.round(endTime / tau);
}

export function substepsOf({ tau, dt }: Pick<Parameters, 'tau' | 'dt'>): number {
  return Math.round(tau / dt);
}

export function recordsOf(parameters: Parameters): number {
  return Math.ceil(periodsOf(parameters) / parameters.recordEvery) + 1;
}

export function periodOfRecord(parameters: Parameters, record: number): number {
  return Math.min(periodsOf(parameters), record * parameters.recordEvery);
}

/** Without rounding noise: 3 × 0.1 is 0.3. */
export function timeOfPeriod({ tau }: Pick<Parameters, 'tau'>, period: number): number {
  return Number((period * tau).toPrecision(15));
}

export function timesOf(parameters: Parameters): number[] {
  return Array.from({ length: recordsOf(parameters) }, (_, record) =>
    timeOfPeriod(parameters, periodOfRecord(parameters, record)),
  );
}

/** The length of a run's series: each observable's records, one observable after another. */
export function valuesOf(parameters: Parameters): number {
  return recordsOf(parameters) * parameters.observables.length;
}

/** The full system has nothing random but its initial state. */
export function runsOf({ method, initial, replicates }: Parameters): number {
  return method === 'full' && !initial.perReplicate ? 1 : replicates;
}

export interface ReferenceNeed {
  positions: boolean;
  /** Every period is kept, and some past the end, for `rbm-r`'s clocks. */
  clocks: boolean;
  frames: number;
}

/** Undefined if no observable needs a reference, or the run is its own. */
export function referenceNeed(parameters: Parameters): ReferenceNeed | undefined {
  const { method, particles, batchSize, observables, reference } = parameters;
  const needs = new Set(observables.flatMap((name) => OBSERVABLES[name].needs ?? []));
  if (!needs.size || (method === 'full' && reference === 'same')) return undefined;
  const clocks = method === 'rbm-r' && needs.has('clock');
  const periods = periodsOf(parameters);
  // A clock is binomial with mean `periods`, and passes this with a chance below 10⁻²⁰.
  const horizon = Math.min(
    Math.ceil(periods + 10 * Math.sqrt(periods) + 35),
    Math.floor((periods * particles) / batchSize),
  );
  return { positions: needs.has('x'), clocks, frames: clocks ? horizon + 1 : recordsOf(parameters) };
}

// Rough costs from the design alone: for slicing work, sharding, refusing early and telling the user.
import { periodsOf, recordsOf, referenceNeed, substepsOf, valuesOf, type Parameters } from './parameters';

/** A larger reference is not kept, but solved again beside each run. */
const LARGEST_KEPT_REFERENCE = 1e9;

/** An `exact` reference takes about this many force evaluations per unit of time. */
const EXACT_EVALUATIONS = 700;

function pairSeconds({ dimension, model }: Parameters): number {
  const usual = model.kernel.type === 'power' && model.kernel.beta === 0.25;
  return (1.2 + 0.5 * dimension + (usual ? 0 : 2)) * 1e-9;
}

function fullForceSeconds(parameters: Parameters): number {
  const { particles, dimension, summation } = parameters;
  const direct = ((particles * particles) / 2) * pairSeconds(parameters);
  return summation === 'fast' ? Math.min(direct, dimension === 1 ? particles * 6e-8 : 0.05 + particles * 1e-6) : direct;
}

function evaluationsOf(parameters: Parameters): number {
  return periodsOf(parameters) * substepsOf(parameters) * (parameters.integrator === 'rk4' ? 4 : 1);
}

/** Seconds of one core for the reference, or 0 if there is none. */
export function referenceSeconds(parameters: Parameters): number {
  if (!referenceNeed(parameters)) return 0;
  const evaluations =
    parameters.reference === 'exact'
      ? Math.max(12 * periodsOf(parameters), EXACT_EVALUATIONS * parameters.endTime)
      : evaluationsOf(parameters);
  return evaluations * fullForceSeconds(parameters);
}

export function referenceBytes(parameters: Parameters): number {
  const need = referenceNeed(parameters);
  return need ? need.frames * parameters.particles * parameters.dimension * (need.positions ? 16 : 8) : 0;
}

/** Whether one reference is computed beforehand for all the runs of the case. */
export function sharesReference(parameters: Parameters): boolean {
  const need = referenceNeed(parameters);
  return (
    need !== undefined &&
    !parameters.initial.perReplicate &&
    (need.clocks || referenceBytes(parameters) <= LARGEST_KEPT_REFERENCE)
  );
}

/** Seconds of one core for one run. */
export function runSeconds(parameters: Parameters): number {
  const { method, particles, dimension, batchSize, observables } = parameters;
  const pairs = particles * (batchSize - 1) * (method === 'mc' ? 2 : 0.5);
  const force =
    method === 'full' ? fullForceSeconds(parameters) : pairs * pairSeconds(parameters) + particles * dimension * 1e-9;
  const drawing = periodsOf(parameters) * particles * (particles > 1e5 ? 15e-9 : 1.5e-9);
  const recording = recordsOf(parameters) * observables.length * (particles * dimension * 5e-10 + 3e-8);
  return (
    evaluationsOf(parameters) * force +
    drawing +
    recording +
    3e-6 +
    (sharesReference(parameters) ? 0 : referenceSeconds(parameters))
  );
}

/** An upper estimate of the WebAssembly memory of one worker. */
export function workerBytes(parameters: Parameters): number {
  const { method, particles, dimension, batchSize, integrator, summation } = parameters;
  const need = referenceNeed(parameters);
  const arrays = need && parameters.reference === 'exact' ? 11 : integrator === 'rk4' ? 7 : 3;
  const inColumns = method === 'full' || method === 'mc' || need ? particles : batchSize;
  const perParticle =
    dimension * (need ? 32 : 16) +
    32 +
    (summation === 'fast' ? 80 + 48 * dimension : 0) +
    (method === 'mc' ? 4 * batchSize : 0);
  return (
    particles * perParticle +
    inColumns * dimension * 8 * arrays +
    (need?.clocks ? referenceBytes(parameters) : 0) +
    valuesOf(parameters) * 8
  );
}

/** Bytes in the database for some runs of a case, and its summary. */
export function storedBytes(parameters: Parameters, runs: number): number {
  return (runs + 11) * (valuesOf(parameters) * 8 * 1.1 + 30);
}

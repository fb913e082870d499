// The reference, computed once and kept in memory that every worker can read.
import { periodOfRecord, referenceNeed, type Parameters } from '../design/parameters';
import type { Machine } from './machine';
import { Stepper, initialState, referenceSetting, type Subject } from './stepper';

/** Frames one after another: one for each record, or each period when clocks are kept. */
export interface Reference {
  /** Empty unless an observable needs positions. */
  x: Float64Array;
  v: Float64Array;
}

/** Cases with the same key have the same reference. */
export function referenceKey(parameters: Parameters): string {
  const { model, initial, particles, dimension, tau, dt, integrator, endTime, recordEvery, reference, smoothness } =
    parameters;
  const steps = reference === 'same' ? [dt, integrator] : [];
  return JSON.stringify([
    model,
    initial,
    particles,
    dimension,
    tau,
    steps,
    endTime,
    recordEvery,
    smoothness,
    referenceNeed(parameters),
  ]);
}

export function computeReference(
  machine: Machine,
  subject: Subject,
  replicate = 1,
  onFraction?: (fraction: number) => void,
): Reference {
  const { parameters } = subject;
  const { particles, dimension } = parameters;
  const { positions = false, clocks = false, frames = 0 } = referenceNeed(parameters) ?? {};
  const length = particles * dimension;
  const shared = (kept: number): Float64Array => new Float64Array(new SharedArrayBuffer(kept * length * 8));
  const reference = { x: shared(positions ? frames : 0), v: shared(frames) };
  const stepper = new Stepper(machine, referenceSetting(parameters), initialState(subject, replicate), replicate);
  for (let frame = 0; frame < frames; frame++) {
    stepper.advanceTo(clocks ? frame : periodOfRecord(parameters, frame));
    machine.readState({ particles, dimension, ...frameOf(reference, frame, length) });
    onFraction?.(frame / frames);
  }
  return reference;
}

export function frameOf({ x, v }: Reference, frame: number, length: number): Reference {
  return { x: x.subarray(frame * length, (frame + 1) * length), v: v.subarray(frame * length, (frame + 1) * length) };
}

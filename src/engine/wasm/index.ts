// What the driver calls. `src/engine/run/machine.ts` has the order of the calls and their types.
import { allocateFastSum, fallbacks } from './fast/sum';
import { advanceBatches } from './forces/batches';
import { resetAdaptive } from './integrators/adaptive';
import { allocate, releaseAll } from './memory';
import { advancePeriod, allocateMethod } from './methods';
import { drawn, drawnCount, resetLists } from './methods/lists';
import { allocateErrors, path, reference, resetClocks, tickClocks } from './observables/errors';
import { allocateRecords, columnCodes, failures, record, series } from './observables/record';
import { squares, weights } from './psi/program';
import { allocateStreams, seedStream } from './random';
import { particleBytes, particles, setState, state } from './setting';

export { addInstruction, allocateProgram, psi, setConstant } from './psi/program';
export { below } from './random';
export { setMethod, setSystem } from './setting';
export { dismiss, help, setTeam } from './team';
export { advanceBatches, allocateErrors, allocateFastSum, allocateRecords, record, releaseAll };

let replicates: usize = 0;
let period: u32 = 0;

/** Called before each record, so that the driver can bring the reference to that time. */
declare function beforeRecord(index: usize, period: u32): void;

export function allocateRun(group: usize): void {
  setState(allocate(group * particles * particleBytes), group);
  allocateStreams(group);
  allocateMethod();
}

/** Starts `count` replicates, numbered from `first`, whose initial states the driver has written. */
export function begin(seed: f64, first: u32, count: usize): void {
  replicates = count;
  period = 0;
  for (let g: usize = 0; g < count; g++) seedStream(g, seed, first + <u32>g);
  resetLists();
  resetClocks();
  resetAdaptive();
}

export function advanceTo(target: u32): void {
  for (; period < target; period++) {
    advancePeriod(replicates, period);
    tickClocks();
  }
}

/** A whole run of each replicate. It ends early when all have diverged. */
export function run(periods: u32, recordEvery: u32): void {
  for (let index: usize = 0; ; index++) {
    beforeRecord(index, period);
    let sound = false;
    for (let g: usize = 0; g < replicates; g++) if (record(g, index)) sound = true;
    if (!sound || period == periods) return;
    advanceTo(min(periods, period + recordEvery));
  }
}

export function stateAt(): usize {
  return state;
}
export function seriesAt(): usize {
  return series;
}
export function failuresAt(): usize {
  return failures;
}
export function columnCodesAt(): usize {
  return columnCodes;
}
export function referenceAt(): usize {
  return reference;
}
export function pathAt(): usize {
  return path;
}
export function drawnAt(): usize {
  return drawn;
}
export function drawnLength(): usize {
  return drawnCount;
}
export function squaresAt(): usize {
  return squares;
}
export function weightsAt(): usize {
  return weights;
}
export function fastSumFallbacks(): u32 {
  return fallbacks;
}

// Distances from the reference, at the common time and at each particle's own clock.
import { allocate } from '../../machine/wasm/memory';
import { group, particleBytes, particles } from '../../machine/wasm/system';
import { add, both, high, low, square, sub } from '../../machine/wasm/vector';
import { componentsOf, endOf, isPeriodic, offsetOf, periodOf, stepOf } from './column';

/** The reference at the time being recorded, laid out like a replicate. 0 if the run is its own. */
let reference: usize = 0;

/** The reference's velocities at every period, when clocks are kept. */
let path: usize = 0;
let pathFrames: usize = 0;
let clocks: usize = 0;

export function allocateErrors(referenceAt: usize, pathAt: usize, frames: usize): void {
  reference = referenceAt;
  path = pathAt;
  pathFrames = frames;
  clocks = frames ? allocate((group * particles) << 2) : 0;
}

export function resetClocks(): void {
  if (clocks) memory.fill(clocks, 0, (group * particles) << 2);
}

export function tickClocks(drawn: usize, count: usize): void {
  for (let k: usize = 0; k < count; k++) {
    const clock = clocks + (load<u32>(drawn + (k << 2)) << 2);
    store<u32>(clock, load<u32>(clock) + 1);
  }
}

/** To the nearest image, where there is a period. */
function gapSquared(a: f64, b: f64, period: f64): f64 {
  const gap = period ? a - b - period * nearest((a - b) / period) : a - b;
  return gap * gap;
}

/** Terms go to two sums in turn. Where a field's numbers are evenly spaced, the sums are two lanes. */
export function errorOf(z: usize, column: usize): f64 {
  if (!reference) return 0;
  const step = stepOf(column),
    toReference = reference - z;
  const end = z + particles * particleBytes;
  let first = 0.0,
    second = 0.0;
  if (!isPeriodic(column) && step * componentsOf(column) == particleBytes) {
    let sums = both(0);
    let at = z + offsetOf(column);
    for (; at + step < end; at += step << 1) {
      const own = v128.load64_lane(at + step, v128.load64_zero(at), 1);
      sums = add(
        sums,
        square(sub(own, v128.load64_lane(at + step + toReference, v128.load64_zero(at + toReference), 1))),
      );
    }
    first = low(sums) + (at < end ? gapSquared(load<f64>(at), load<f64>(at + toReference), 0) : 0);
    second = high(sums);
  } else {
    for (let row = z; row < end; row += particleBytes) {
      for (let at = row + offsetOf(column), last = row + endOf(column), c: usize = 0; at < last; at += step, c++) {
        const sum = first + gapSquared(load<f64>(at), load<f64>(at + toReference), periodOf(column, c));
        first = second;
        second = sum;
      }
    }
  }
  return sqrt((first + second) / <f64>particles);
}

/** batchErrorV of replicate `g` at `z`, or else its clockErrorV. */
export function clockError(z: usize, g: usize, column: usize, ofBatches: bool): f64 {
  if (!clocks) return ofBatches ? errorOf(z, column) : 0;
  const width = componentsOf(column),
    step = stepOf(column);
  const other = (ofBatches ? z : reference) + offsetOf(column);
  let sum = 0.0;
  for (let i: usize = 0; i < particles; i++) {
    const clock = <usize>load<u32>(clocks + ((g * particles + i) << 2));
    if (clock >= pathFrames) clockPastReference();
    const own = path + (((clock * particles + i) * width) << 3);
    for (let c: usize = 0; c < width; c++)
      sum += gapSquared(
        load<f64>(other + i * particleBytes + c * step),
        load<f64>(own + (c << 3)),
        periodOf(column, c),
      );
  }
  return sqrt(sum / <f64>particles);
}

declare function clockPastReference(): void;

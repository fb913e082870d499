// Distances from the reference, at the common time and at each particle's own clock.
import { allocate } from '../memory';
import { drawn, drawnCount } from '../methods/lists';
import { dimension, group, particleBytes, particles } from '../setting';
import { add, both, get, square, sub } from '../vector';

/** The reference at the time being recorded, laid out like a replicate. 0 if the run is its own. */
export let reference: usize = 0;

/** The reference's velocities at every period, when clocks are kept. */
export let path: usize = 0;
let pathFrames: usize = 0;
let clocks: usize = 0;

export function allocateErrors(hasReference: bool, frames: usize): void {
  reference = hasReference ? allocate(particles * particleBytes) : 0;
  pathFrames = frames;
  path = frames ? allocate((frames * particles * dimension) << 3) : 0;
  clocks = frames ? allocate((group * particles) << 2) : 0;
}

export function resetClocks(): void {
  if (clocks) memory.fill(clocks, 0, (group * particles) << 2);
}

export function tickClocks(): void {
  if (!clocks) return;
  for (let k: usize = 0; k < drawnCount; k++) {
    const clock = clocks + (load<u32>(drawn + (k << 2)) << 2);
    store<u32>(clock, load<u32>(clock) + 1);
  }
}

function rootMean(sums: v128): v128 {
  return f64x2.sqrt(f64x2.div(sums, both(<f64>particles)));
}

/** (errorX, errorV) */
export function errors(z: usize): v128 {
  if (!reference) return both(0);
  const bytes = particles * particleBytes;
  const r = reference;
  let first = both(0),
    second = both(0);
  let k: usize = 0;
  for (; k + 16 < bytes; k += 32) {
    first = add(first, square(sub(get(z + k), get(r + k))));
    second = add(second, square(sub(get(z + k + 16), get(r + k + 16))));
  }
  if (k < bytes) first = add(first, square(sub(get(z + k), get(r + k))));
  return rootMean(add(first, second));
}

/** (batchErrorV, clockErrorV) of replicate `g`, at `z`. */
export function clockErrors(z: usize, g: usize): v128 {
  if (!clocks) return f64x2(f64x2.extract_lane(errors(z), 1), 0);
  let sums = both(0);
  for (let i: usize = 0; i < particles; i++) {
    const clock = <usize>load<u32>(clocks + ((g * particles + i) << 2));
    if (clock >= pathFrames) clockPastReference();
    for (let c: usize = 0; c < dimension; c++) {
      const k = i * dimension + c;
      const own = v128.load64_splat(path + ((clock * particles * dimension + k) << 3));
      const others = f64x2(load<f64>(z + (k << 4), 8), load<f64>(reference + (k << 4), 8));
      sums = add(sums, square(sub(others, own)));
    }
  }
  return rootMean(sums);
}

declare function clockPastReference(): void;

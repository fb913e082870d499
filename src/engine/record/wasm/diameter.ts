// The exact diameter of a field.
import { allocate } from '../../machine/wasm/memory';
import { dimension, particleBytes, particles } from '../../machine/wasm/system';
import { componentsOf, offsetOf, stepOf } from './column';
import { means } from './moments';

/** Keeps a candidate that rounding alone would rule out. */
const MARGIN = 1 + 1e-9;

let candidates: usize = 0;

/** The field being measured: from one component to the next, and all of them. */
let step: usize = 0;
let span: usize = 0;

export function allocateDiameter(): void {
  candidates = allocate(dimension > 1 ? particles << 2 : 0);
}

function distanceSquared(a: usize, b: usize): f64 {
  let sum = 0.0;
  for (let c: usize = 0; c < span; c += step) {
    const gap = load<f64>(a + c) - load<f64>(b + c);
    sum += gap * gap;
  }
  return sum;
}

function farthest(from: usize, first: usize): usize {
  let best = first;
  let reach = -1.0;
  for (let at = first; at < first + particles * particleBytes; at += particleBytes) {
    const distance = distanceSquared(at, from);
    if (distance > reach) {
      reach = distance;
      best = at;
    }
  }
  return best;
}

/** Needs `means` of the same replicate, and finite values. */
export function diameter(z: usize, column: usize): f64 {
  step = stepOf(column);
  span = componentsOf(column) * step;
  const first = z + offsetOf(column);
  const end = first + particles * particleBytes;
  if (span == step) {
    let least = load<f64>(first),
      most = least;
    for (let at = first; at < end; at += particleBytes) {
      const value = load<f64>(at);
      if (value < least) least = value;
      if (value > most) most = value;
    }
    return most - least;
  }
  // A longer chord than the one found first needs both ends far from the centre.
  const centre = means + offsetOf(column);
  const outermost = farthest(centre, first);
  const radius = sqrt(distanceSquared(outermost, centre));
  let best = distanceSquared(outermost, farthest(outermost, first));
  const chord = sqrt(best);
  let count: usize = 0;
  for (let at = first; at < end && chord > 0; at += particleBytes) {
    if ((sqrt(distanceSquared(at, centre)) + radius) * MARGIN < chord) continue;
    for (let k: usize = 0; k < count; k++) {
      const distance = distanceSquared(at, load<usize>(candidates + (k << 2)));
      if (distance > best) best = distance;
    }
    store<usize>(candidates + (count++ << 2), at);
  }
  return sqrt(best);
}

// The exact diameter of the positions (lane 0) or the velocities (lane 1).
import { allocate } from '../memory';
import { dimension, particleBytes, particles } from '../setting';
import { means } from './moments';

/** Keeps a candidate that rounding alone would rule out. */
const MARGIN = 1 + 1e-9;

let candidates: usize = 0;

export function allocateDiameter(): void {
  candidates = allocate(dimension > 1 ? particles << 2 : 0);
}

function distanceSquared(a: usize, b: usize): f64 {
  let sum = 0.0;
  for (let c: usize = 0; c < particleBytes; c += 16) {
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
export function diameter(z: usize, lane: usize): f64 {
  const first = z + (lane << 3);
  const end = first + particles * particleBytes;
  if (dimension == 1) {
    let least = load<f64>(first),
      most = least;
    for (let at = first; at < end; at += 16) {
      const value = load<f64>(at);
      if (value < least) least = value;
      if (value > most) most = value;
    }
    return most - least;
  }
  // A longer chord than the one found first needs both ends far from the centre.
  const centre = means + (lane << 3);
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

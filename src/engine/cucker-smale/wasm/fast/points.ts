// A set of points that carry charges and collect potentials: either particles or a box's Chebyshev
// nodes. Its columns are d positions about the box's centre, d + 1 charges (V − V̄, then 1) and
// d + 1 potentials. An odd set is padded with a point of no charge.
import { allocate } from '../../../machine/wasm/memory';
import { dimension } from '../../../machine/wasm/system';
import {
  add,
  both,
  even,
  get,
  getBoth,
  increase,
  increaseOne,
  mul,
  put,
  square,
  sub,
  total,
} from '../../../machine/wasm/vector';
import { squares, weights } from '../psi/block';
import { psi } from '../psi/program';

const HEADER: usize = 16;

export function createPoints(count: usize): usize {
  const points = allocate(HEADER + (even(count) << 3) * (3 * dimension + 2));
  store<usize>(points, count);
  return points;
}

export function countOf(points: usize): usize {
  return load<usize>(points);
}
export function bytesOf(points: usize): usize {
  return even(countOf(points)) << 3;
}
export function positions(points: usize, c: usize): usize {
  return points + HEADER + c * bytesOf(points);
}
export function charges(points: usize, m: usize): usize {
  return positions(points, dimension + m);
}
export function potentials(points: usize, m: usize): usize {
  return positions(points, 2 * dimension + 1 + m);
}

export function clearPoints(points: usize): void {
  memory.fill(points + HEADER, 0, bytesOf(points) * (3 * dimension + 2));
}

/**
 * Lets every point of `a` feel every point of `b`, and the reverse when they are different sets.
 * `shift` is a's centre less b's. Particles skip themselves, whose term would only add rounding.
 */
export function interact(a: usize, b: usize, shift: v128, skipSelf: bool): void {
  const bytes = bytesOf(b);
  const s = squares,
    w = weights;
  const xb = positions(b, 0),
    yb = positions(b, 1);
  for (let i: usize = 0; i < countOf(a) << 3; i += 8) {
    const x = both(load<f64>(positions(a, 0) + i) + f64x2.extract_lane(shift, 0));
    if (dimension == 1) {
      for (let k: usize = 0; k < bytes; k += 16) put(s + k, square(sub(get(xb + k), x)));
    } else {
      const y = both(load<f64>(positions(a, 1) + i) + f64x2.extract_lane(shift, 1));
      for (let k: usize = 0; k < bytes; k += 16)
        put(s + k, add(square(sub(get(xb + k), x)), square(sub(get(yb + k), y))));
    }
    psi(bytes);
    for (let m: usize = 0; m <= dimension; m++) {
      const charge = charges(b, m),
        potential = potentials(b, m);
      const own = a == b ? both(0) : getBoth(charges(a, m) + i);
      const kept = skipSelf ? load<f64>(charge + i) : 0;
      if (skipSelf) store<f64>(charge + i, 0);
      let sum = both(0);
      for (let k: usize = 0; k < bytes; k += 16) {
        const weight = get(w + k);
        sum = add(sum, mul(weight, get(charge + k)));
        increase(potential + k, mul(weight, own));
      }
      if (skipSelf) store<f64>(charge + i, kept);
      increaseOne(potentials(a, m) + i, total(sum));
    }
  }
}

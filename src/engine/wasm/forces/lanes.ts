// Small batches, one in each lane. The workspace holds vectors by [two batches][member][component].
import { integrate } from '../integrators';
import { V, X } from '../integrators/workspace';
import { BLOCK, psi, squares, weights } from '../psi/program';
import { dimension, member, particleBytes } from '../setting';
import { AnyD, D1, D2, D3, add, both, decrease, get, highs, lows, mul, put, square, sub } from '../vector';

/** The largest batch whose pairs, in two lanes, fit one block. */
export const LARGEST_IN_LANES: usize = 32;

let size: usize = 0;
let bytes: usize = 0;

/** How many batches of this size `advanceInLanes` takes at once. */
export function laneCapacity(members: usize): usize {
  return min<usize>(64, (BLOCK / (members * (members - 1))) << 1);
}

function laneForce<D>(x: usize, v: usize, a: usize): void {
  const stride: usize = (alignof<D>() ? alignof<D>() : dimension) << 4;
  const batchBytes = size * stride;
  const end = bytes;
  let s = squares;
  for (let first = x; first < x + end; first += batchBytes) {
    for (let i = first + stride; i < first + batchBytes; i += stride) {
      const xi = get(i);
      for (let j = first; j < i; j += stride, s += 16) {
        let sum = square(sub(get(j), xi));
        if (stride > 16) sum = add(sum, square(sub(get(j + 16), get(i + 16))));
        if (stride > 32) sum = add(sum, square(sub(get(j + 32), get(i + 32))));
        if (!alignof<D>())
          for (let c: usize = 48; c < stride; c += 16) sum = add(sum, square(sub(get(j + c), get(i + c))));
        put(s, sum);
      }
    }
  }
  psi(s - squares);
  const toA = a - v;
  let row = weights;
  for (let first = v; first < v + end; first += batchBytes) {
    for (let i = first, rowBytes: usize = 0; i < first + batchBytes; i += stride, row += rowBytes, rowBytes += 16) {
      for (let c: usize = 0; c < stride; c += 16) {
        const vi = get(i + c);
        let sum = both(0);
        for (let j = first + c, w = row; j < i; j += stride, w += 16) {
          const pull = mul(get(w), sub(get(j), vi));
          sum = add(sum, pull);
          decrease(j + toA, pull);
        }
        put(i + c + toA, sum);
      }
    }
  }
}

function force(x: usize, v: usize, a: usize): void {
  if (dimension == 1) laneForce<D1>(x, v, a);
  else if (dimension == 2) laneForce<D2>(x, v, a);
  else if (dimension == 3) laneForce<D3>(x, v, a);
  else laneForce<AnyD>(x, v, a);
}

/** Copies batches into the workspace or back. With an odd count the last fills both lanes. */
function transfer(list: usize, count: usize, inward: bool): void {
  let at: usize = 0;
  for (let b: usize = 0; b < count; b += 2) {
    const second = min(b + 1, count - 1);
    for (let i: usize = 0; i < size; i++) {
      const z0 = member(list, b * size + i);
      const z1 = member(list, second * size + i);
      for (let c: usize = 0; c < particleBytes; c += 16, at += 16) {
        const p = get(inward ? z0 + c : X + at);
        const q = get(inward ? z1 + c : V + at);
        put(inward ? X + at : z0 + c, lows(p, q));
        put(inward ? V + at : z1 + c, highs(p, q));
      }
    }
  }
  bytes = at;
}

export function advanceInLanes(list: usize, count: usize, members: usize): void {
  size = members;
  transfer(list, count, true);
  integrate(force, members - 1, bytes);
  transfer(list, count, false);
}

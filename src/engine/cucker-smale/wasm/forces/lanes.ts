// Small batches, one in each lane. The workspace holds vectors by [two batches][member][component].
import { dimension, state } from '../../../machine/wasm/system';
import {
  AnyD,
  D1,
  D2,
  D3,
  add,
  both,
  decrease,
  get,
  highs,
  lows,
  mul,
  put,
  square,
  sub,
} from '../../../machine/wasm/vector';
import { integrate } from '../integrators';
import { V, X } from '../integrators/workspace';
import { BLOCK, squares, weights } from '../psi/block';
import { psi } from '../psi/program';
import { accelerationOf, cells, fillPlace, placeIn, pullRow, usesCells } from './cells';

/** The largest batch whose pairs, in two lanes, fit one block. */
export const LARGEST_IN_LANES: usize = 32;

/** Shorter rows would wait for their own estimates. */
const SMALLEST_IN_CELLS: usize = 20;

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

/** One pair of batches after another, a member in each place. */
function cellForce<D>(x: usize, v: usize, a: usize): void {
  const stride = alignof<D>() << 4;
  const members = size,
    start = cells;
  for (let first: usize = 0; first < bytes; first += members * stride) {
    for (let i: usize = 0, at = first; i < members; i++, at += stride)
      fillPlace<D>(placeIn<D>(start, i), x + at, v + at, 16);
    // A row of odd length also meets its own member, whose pull is zero.
    pullRow<D>(members >> 1, 0, placeIn<D>(start, members - 1));
    for (let i = members - 1; i > 0; i--) pullRow<D>((i + 1) >> 1, placeIn<D>(start, i), placeIn<D>(start, i - 1));
    for (let i: usize = 0, at = a + first; i < members; i++) {
      for (let c: usize = 0; c < alignof<D>(); c++, at += 16) put(at, accelerationOf<D>(placeIn<D>(start, i), c));
    }
  }
}

function force(x: usize, v: usize, a: usize): void {
  if (size >= SMALLEST_IN_CELLS && usesCells()) {
    if (dimension == 1) cellForce<D1>(x, v, a);
    else if (dimension == 2) cellForce<D2>(x, v, a);
    else cellForce<D3>(x, v, a);
  } else if (dimension == 1) laneForce<D1>(x, v, a);
  else if (dimension == 2) laneForce<D2>(x, v, a);
  else if (dimension == 3) laneForce<D3>(x, v, a);
  else laneForce<AnyD>(x, v, a);
}

function transpose(one: usize, other: usize, toLows: usize, toHighs: usize): void {
  const p = get(one),
    q = get(other);
  put(toLows, lows(p, q));
  put(toHighs, highs(p, q));
}

/** Copies batches into the workspace or back. With an odd count the last fills both lanes. */
function transfer<D>(list: usize, count: usize, inward: bool): void {
  const stride: usize = (alignof<D>() ? alignof<D>() : dimension) << 4;
  const base = state,
    toV = V - X,
    listed = size << 2;
  let at = X;
  for (let b: usize = 0; b < count; b += 2) {
    const toSecond = b + 1 < count ? listed : 0;
    for (let entry = list + b * listed, end = entry + listed; entry < end; entry += 4) {
      const z0 = base + load<u32>(entry) * stride,
        z1 = base + load<u32>(entry + toSecond) * stride;
      let c: usize = 0;
      do {
        if (inward) transpose(z0 + c, z1 + c, at, at + toV);
        else transpose(at, at + toV, z0 + c, z1 + c);
        c += 16;
        at += 16;
      } while (alignof<D>() != 1 && c < stride);
    }
  }
  bytes = at - X;
}

export function advanceInLanes(list: usize, count: usize, members: usize): void {
  size = members;
  if (dimension == 1) transfer<D1>(list, count, true);
  else transfer<AnyD>(list, count, true);
  integrate(force, members - 1, bytes);
  if (dimension == 1) transfer<D1>(list, count, false);
  else transfer<AnyD>(list, count, false);
}

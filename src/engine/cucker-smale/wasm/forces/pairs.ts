// Euler steps for batches of two, in place, one batch in each lane: the paper's setting.
import { allocate } from '../../../machine/wasm/memory';
import { dimension, state } from '../../../machine/wasm/system';
import { thread, threads } from '../../../machine/wasm/team';
import { AnyD, D1, D2, D3, add, both, get, highs, lows, mul, put, square, sub } from '../../../machine/wasm/vector';
import { corrected, estimate, lengthSquared } from '../psi/paper-kernel';
import { squares, weights } from '../psi/block';
import { psi } from '../psi/program';
import { coupling, dt, substeps } from '../setting';
import { usesCells } from './cells';

export const PAIRS_AT_ONCE: usize = 128;

/** For each two pairs and component: how far Δx has grown, Δv, and Δx as it began. */
let gaps: usize = 0;

export function allocatePairs(): void {
  const bytes = PAIRS_AT_ONCE * 24 * dimension;
  gaps = allocate(bytes * threads) + bytes * thread;
}

/** (Δx, Δv) of one component of a pair. */
function gap(i: usize, j: usize): v128 {
  return sub(get(j), get(i));
}

function gapSquared<D>(i0: usize, j0: usize, i1: usize, j1: usize): v128 {
  let sum = square(lows(gap(i0, j0), gap(i1, j1)));
  if (alignof<D>() > 1) sum = add(sum, square(lows(gap(i0 + 16, j0 + 16), gap(i1 + 16, j1 + 16))));
  if (alignof<D>() > 2) sum = add(sum, square(lows(gap(i0 + 32, j0 + 32), gap(i1 + 32, j1 + 32))));
  return sum;
}

/** One component of two pairs, each of which trades `share` of its gap in velocity. */
function stepComponent(i0: usize, j0: usize, i1: usize, j1: usize, share: v128, step: v128, back: v128): void {
  const zi0 = get(i0),
    zj0 = get(j0),
    zi1 = get(i1),
    zj1 = get(j1);
  const vi = highs(zi0, zi1),
    vj = highs(zj0, zj1);
  const change = mul(share, sub(vj, vi));
  const movedI = mul(step, vi),
    movedJ = mul(back, vj);
  put(i0, add(zi0, lows(movedI, change)));
  put(j0, sub(zj0, lows(movedJ, change)));
  put(i1, add(zi1, highs(movedI, change)));
  put(j1, sub(zj1, highs(movedJ, change)));
}

/** `at` holds the addresses of two pairs' particles. */
function qOf<D>(at: usize): v128 {
  return add(lengthSquared(), gapSquared<D>(load<u32>(at), load<u32>(at, 4), load<u32>(at, 8), load<u32>(at, 12)));
}

function stepTwo<D>(at: usize, share: v128, step: v128, back: v128): void {
  const i0 = load<u32>(at),
    j0 = load<u32>(at, 4),
    i1 = load<u32>(at, 8),
    j1 = load<u32>(at, 12);
  stepComponent(i0, j0, i1, j1, share, step, back);
  if (alignof<D>() > 1) stepComponent(i0 + 16, j0 + 16, i1 + 16, j1 + 16, share, step, back);
  if (alignof<D>() > 2) stepComponent(i0 + 32, j0 + 32, i1 + 32, j1 + 32, share, step, back);
}

/** For four pairs: their particles' addresses, their q, and its estimates. */
const QUARTET: usize = 80;

function addressesOf<D>(members: v128, base: v128): v128 {
  return i32x4.add(
    base,
    alignof<D>() == 3 ? i32x4.add(i32x4.shl(members, 4), i32x4.shl(members, 5)) : i32x4.shl(members, 3 + alignof<D>()),
  );
}

/** The paper's kernel and one step to a period. Short loops overlap better than one long one. */
function stepOnce<D>(list: usize, count: usize): void {
  const base = i32x4.splat(<i32>state);
  const first = squares;
  let end = first;
  for (let at = list; at < list + ((count & ~3) << 3); at += 32, end += QUARTET) {
    put(end, addressesOf<D>(get(at), base));
    put(end + 16, addressesOf<D>(get(at + 16), base));
  }
  for (let at = first; at < end; at += QUARTET) {
    const one = qOf<D>(at),
      other = qOf<D>(at + 16);
    put(at + 32, one);
    put(at + 48, other);
    put(at + 64, estimate(one, other));
  }
  const step = both(dt),
    back = both(-dt),
    gain = both(dt * coupling);
  for (let at = first; at < end; at += QUARTET) {
    const one = mul(gain, corrected(get(at + 32), v128.load64_zero(at, 64)));
    const other = mul(gain, corrected(get(at + 48), v128.load64_zero(at, 72)));
    stepTwo<D>(at, one, step, back);
    stepTwo<D>(at + 16, other, step, back);
  }
  // A pair that is left over fills both lanes, which then agree.
  for (let k = count & ~3; k < count; k++) {
    put(end, addressesOf<D>(v128.load64_splat(list + (k << 3)), base));
    const q = qOf<D>(end);
    stepTwo<D>(end, mul(gain, corrected(q, estimate(q, q))), step, back);
  }
}

/** Copies the pairs' gaps out, or moves the particles by what has become of them. */
function transfer<D>(list: usize, count: usize, inward: bool): void {
  const stride: usize = (alignof<D>() ? alignof<D>() : dimension) << 4;
  const base = state,
    s = squares;
  // With an odd count the last batch fills both lanes, which then agree.
  const last = list + (count << 3) - 8;
  const period = both(dt * substeps),
    half = both(0.5);
  for (let k: usize = 0, at = gaps; k < count << 3; k += 16) {
    const second = min(list + k + 8, last);
    const i0 = base + load<u32>(list + k) * stride,
      j0 = base + load<u32>(list + k, 4) * stride;
    const i1 = base + load<u32>(second) * stride,
      j1 = base + load<u32>(second, 4) * stride;
    let sum = both(0);
    let c: usize = 0;
    do {
      const zi0 = get(i0 + c),
        zj0 = get(j0 + c),
        zi1 = get(i1 + c),
        zj1 = get(j1 + c);
      const x = lows(sub(zj0, zi0), sub(zj1, zi1)),
        v = highs(sub(zj0, zi0), sub(zj1, zi1));
      if (inward) {
        put(at, both(0));
        put(at + 16, v);
        put(at + 32, x);
        sum = add(sum, square(x));
      } else {
        // Each particle takes half of what the gaps did beyond coasting.
        const drawn = mul(half, sub(mul(period, v), get(at)));
        const change = mul(half, sub(v, get(at + 16)));
        const movedI = add(mul(period, highs(zi0, zi1)), drawn),
          movedJ = sub(mul(period, highs(zj0, zj1)), drawn);
        const opposite = f64x2.neg(change);
        put(i0 + c, add(zi0, lows(movedI, change)));
        put(j0 + c, add(zj0, lows(movedJ, opposite)));
        put(i1 + c, add(zi1, highs(movedI, change)));
        put(j1 + c, add(zj1, highs(movedJ, opposite)));
      }
      c += 16;
      at += 48;
    } while (alignof<D>() != 1 && c < stride);
    if (inward) put(s + k, sum);
  }
}

/** Any kernel and any number of steps. A pair's centre only coasts, so its gaps are all that is stepped. */
function stepGaps<D>(list: usize, count: usize): void {
  const span: usize = (alignof<D>() ? alignof<D>() : dimension) * 48;
  const s = squares,
    w = weights;
  const step = both(dt),
    gain = both(2 * dt * coupling);
  transfer<D>(list, count, true);
  for (let left = substeps; left > 0; left--) {
    psi(count << 3);
    for (let k: usize = 0, at = gaps; k < count << 3; k += 16) {
      const share = mul(gain, get(w + k));
      const end = at + span;
      let sum = both(0);
      do {
        const v = get(at + 16);
        const grown = add(get(at), mul(step, v));
        put(at, grown);
        put(at + 16, sub(v, mul(share, v)));
        const squared = square(add(get(at + 32), grown));
        sum = alignof<D>() == 1 ? squared : add(sum, squared);
        at += 48;
      } while (alignof<D>() != 1 && at < end);
      put(s + k, sum);
    }
  }
  transfer<D>(list, count, false);
}

/** Advances `count` disjoint pairs, at most `PAIRS_AT_ONCE`, by one period. */
export function advancePairs(list: usize, count: usize): void {
  if (substeps == 1 && usesCells()) {
    if (dimension == 1) stepOnce<D1>(list, count);
    else if (dimension == 2) stepOnce<D2>(list, count);
    else stepOnce<D3>(list, count);
  } else if (dimension == 1) stepGaps<D1>(list, count);
  else stepGaps<AnyD>(list, count);
}

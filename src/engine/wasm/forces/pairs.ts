// Euler steps for batches of two, in place, one batch in each lane: the paper's setting.
import { psi, squares, weights } from '../psi/program';
import { coupling, dimension, dt, state, substeps } from '../setting';
import { AnyD, D1, D2, D3, add, both, get, highs, lows, mul, put, square, sub } from '../vector';

function gapSquared(i0: usize, j0: usize, i1: usize, j1: usize): v128 {
  return square(lows(sub(get(j0), get(i0)), sub(get(j1), get(i1))));
}

function stepPairs<D>(list: usize, count: usize): void {
  const stride: usize = (alignof<D>() ? alignof<D>() : dimension) << 4;
  const base = state;
  const s = squares;
  const w = weights;
  const bytes = count << 3;
  // With an odd count the last batch fills both lanes, which then agree.
  const last = list + bytes - 8;
  const step = both(dt);
  const gain = both(dt * coupling);
  for (let k: usize = 0; k < bytes; k += 16) {
    const second = min(list + k + 8, last);
    const i0 = base + load<u32>(list + k) * stride;
    const j0 = base + load<u32>(list + k, 4) * stride;
    const i1 = base + load<u32>(second) * stride;
    const j1 = base + load<u32>(second, 4) * stride;
    let sum = gapSquared(i0, j0, i1, j1);
    for (let c: usize = 16; c < stride; c += 16) sum = add(sum, gapSquared(i0 + c, j0 + c, i1 + c, j1 + c));
    put(s + k, sum);
  }
  psi(bytes);
  for (let k: usize = 0; k < bytes; k += 16) {
    const second = min(list + k + 8, last);
    const i0 = base + load<u32>(list + k) * stride;
    const j0 = base + load<u32>(list + k, 4) * stride;
    const i1 = base + load<u32>(second) * stride;
    const j1 = base + load<u32>(second, 4) * stride;
    const pull = mul(gain, get(w + k));
    let c: usize = 0;
    do {
      const zi0 = get(i0 + c),
        zj0 = get(j0 + c),
        zi1 = get(i1 + c),
        zj1 = get(j1 + c);
      const vi = highs(zi0, zi1);
      const vj = highs(zj0, zj1);
      const change = mul(pull, sub(vj, vi));
      const opposite = f64x2.neg(change);
      const movedI = mul(step, vi);
      const movedJ = mul(step, vj);
      put(i0 + c, add(zi0, lows(movedI, change)));
      put(j0 + c, add(zj0, lows(movedJ, opposite)));
      put(i1 + c, add(zi1, highs(movedI, change)));
      put(j1 + c, add(zj1, highs(movedJ, opposite)));
      c += 16;
    } while (alignof<D>() != 1 && c < stride);
  }
}

/** Advances `count` disjoint pairs, at most a block of them, by one period. */
export function advancePairs(list: usize, count: usize): void {
  for (let step = 0; step < substeps; step++) {
    if (dimension == 1) stepPairs<D1>(list, count);
    else if (dimension == 2) stepPairs<D2>(list, count);
    else if (dimension == 3) stepPairs<D3>(list, count);
    else stepPairs<AnyD>(list, count);
  }
}

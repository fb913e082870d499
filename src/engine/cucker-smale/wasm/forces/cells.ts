// The paper's kernel in one to three dimensions, with distance, ψ and pull in one loop. While a row's
// pulls are summed, the next row's ψ is estimated, which keeps the divider and the multipliers busy.
//
// A cell holds two vectors of each of x₁…, v₁…, a₁… and q, and then their four estimates. With one
// pointer to all of it, the loop spends nothing on addresses. A place is the half of a cell.
import { allocate } from '../../../machine/wasm/memory';
import { dimension } from '../../../machine/wasm/system';
import { thread, threads } from '../../../machine/wasm/team';
import { add, both, decrease, get, increase, mul, put, square, sub } from '../../../machine/wasm/vector';
import { corrected, estimate, lengthSquared } from '../psi/paper-kernel';
import { isPaperKernel } from '../psi/program';

const MOST_CELLS: usize = 66;

export let cells: usize = 0;

export function usesCells(): bool {
  return isPaperKernel && dimension <= 3;
}

function cellBytes(d: usize): usize {
  return 96 * d + 48;
}

export function allocateCells(): void {
  const bytes = (MOST_CELLS * cellBytes(3) + 63) & ~63;
  cells = allocate(bytes * threads) + bytes * thread;
}

export function placeIn<D>(first: usize, k: usize): usize {
  return first + (k >> 1) * cellBytes(alignof<D>()) + ((k & 1) << 4);
}

export function fillComponent<D>(at: usize, x: v128, v: v128): void {
  put(at, x);
  put(at + 32 * alignof<D>(), v);
  put(at + 64 * alignof<D>(), both(0));
}

/** From vectors at `x` and `v`, whose components are `apart` bytes apart. It has no acceleration yet. */
export function fillPlace<D>(place: usize, x: usize, v: usize, apart: usize): void {
  fillComponent<D>(place, get(x), get(v));
  if (alignof<D>() > 1) fillComponent<D>(place + 32, get(x + apart), get(v + apart));
  if (alignof<D>() > 2) fillComponent<D>(place + 64, get(x + 2 * apart), get(v + 2 * apart));
}

export function accelerationOf<D>(place: usize, c: usize): v128 {
  return get(place + 64 * alignof<D>() + (c << 5));
}

function qOf<D>(at: usize, x: v128, y: v128, z: v128): v128 {
  let q = add(lengthSquared(), square(sub(get(at), x)));
  if (alignof<D>() > 1) q = add(q, square(sub(get(at + 32), y)));
  if (alignof<D>() > 2) q = add(q, square(sub(get(at + 64), z)));
  return q;
}

function estimateCell<D>(cell: usize, x: v128, y: v128, z: v128): void {
  const first = qOf<D>(cell, x, y, z);
  const second = qOf<D>(cell + 16, x, y, z);
  put(cell + 96 * alignof<D>(), first);
  put(cell + 96 * alignof<D>() + 16, second);
  put(cell + 96 * alignof<D>() + 32, estimate(first, second));
}

/** One component, whose velocities are at `at`. Returns what the row's own particle gains. */
function pullCell<D>(at: usize, own: v128, first: v128, second: v128): v128 {
  const one = mul(first, sub(get(at), own));
  const other = mul(second, sub(get(at + 16), own));
  decrease(at + 32 * alignof<D>(), one);
  decrease(at + 32 * alignof<D>() + 16, other);
  return add(one, other);
}

/**
 * Lets the place `own` and the first `count` cells pull on each other, and prepares those cells for
 * the place `next`. The first call of a series has no `own`, and no later one may have more cells.
 */
export function pullRow<D>(count: usize, own: usize, next: usize): void {
  const d = alignof<D>();
  const end = cells + count * cellBytes(d);
  const x = get(next),
    y = get(next + 32),
    z = get(next + 64);
  if (!own) {
    for (let cell = cells; cell < end; cell += cellBytes(d)) estimateCell<D>(cell, x, y, z);
    return;
  }
  const v1 = get(own + 32 * d),
    v2 = get(own + 32 * d + 32),
    v3 = get(own + 32 * d + 64);
  let sum1 = both(0),
    sum2 = both(0),
    sum3 = both(0);
  for (let cell = cells; cell < end; cell += cellBytes(d)) {
    const first = corrected(get(cell + 96 * d), v128.load64_zero(cell + 96 * d + 32));
    const second = corrected(get(cell + 96 * d + 16), v128.load64_zero(cell + 96 * d + 40));
    estimateCell<D>(cell, x, y, z);
    sum1 = add(sum1, pullCell<D>(cell + 32 * d, v1, first, second));
    if (d > 1) sum2 = add(sum2, pullCell<D>(cell + 32 * d + 32, v2, first, second));
    if (d > 2) sum3 = add(sum3, pullCell<D>(cell + 32 * d + 64, v3, first, second));
  }
  increase(own + 64 * d, sum1);
  if (d > 1) increase(own + 64 * d + 32, sum2);
  if (d > 2) increase(own + 64 * d + 64, sum3);
}

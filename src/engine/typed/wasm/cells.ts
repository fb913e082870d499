// Sorts a replicate's particles into the cells of a grid on up to three axes. The grid wraps round, in open
// space too: cells that lie far apart may then be one, but neighbours stay neighbours, however far a particle strays.
import { allocate } from '../../machine/wasm/memory';
import { particleBytes, particles } from '../../machine/wasm/system';

/** For each axis, where every thread reads it: the origin, cells per unit, the component's offset, and the cells. */
export const GRID = memory.data(3 * 24, 8);

/** Beyond this many cells from the origin, rounding could part neighbours, so all that is further is one cell. */
const FARTHEST = 1073741824.0;

/** Set when a position is not finite. */
const LOST = memory.data(4, 4);

let cellOf: usize = 0;

/** Where each cell begins among the sorted particles, and at last where all end. */
export let cellStarts: usize = 0;

export function cellsAlong(axis: usize): usize {
  return load<usize>(GRID + axis * 24, 20);
}

/** There are never more cells than particles. Returns where `sortCells` leaves each particle's place. */
export function allocateCellList(): usize {
  cellStarts = allocate((particles + 3) << 2);
  return (cellOf = allocate(particles << 2));
}

/** The least and the most of one component, into `out`. */
export function findExtent(first: usize, out: usize): void {
  let least = f64.POSITIVE_INFINITY,
    most = f64.NEGATIVE_INFINITY;
  for (let at = first, end = first + particles * particleBytes; at < end; at += particleBytes) {
    const x = load<f64>(at);
    if (x < least) least = x;
    if (x > most) most = x;
  }
  store<f64>(out, least);
  store<f64>(out, most, 8);
}

/** For particles `from` up to `to` of the replicate at `z`. */
export function findCells(z: usize, from: usize, to: usize): void {
  memory.fill(cellOf + (from << 2), 0, (to - from) << 2);
  for (let axis = GRID + 48; axis >= GRID; axis -= 24) {
    const origin = load<f64>(axis),
      scale = load<f64>(axis, 8),
      cells = load<i32>(axis, 20);
    if (cells == 1 && axis != GRID + 48) continue;
    let at = z + from * particleBytes + load<usize>(axis, 16);
    for (let out = cellOf + (from << 2), end = cellOf + (to << 2); out < end; out += 4, at += particleBytes) {
      let place = floor((load<f64>(at) - origin) * scale);
      if (!(abs(place) < FARTHEST)) {
        if (!isFinite(load<f64>(at))) store<u32>(LOST, 1);
        place = place > 0 ? FARTHEST : -FARTHEST;
      }
      // Adding 1.5·2⁵² leaves a whole number in the low bits.
      let cell = <i32>reinterpret<i64>(place + 6755399441055744.0);
      if (<u32>cell >= <u32>cells) cell = ((cell % cells) + cells) % cells;
      store<i32>(out, load<i32>(out) * cells + cell);
    }
  }
}

/**
 * Lists the members, numbered from `first`, cell by cell in `order`. Returns how many others share a
 * particle's cell on average, or NaN if a position was not finite.
 */
export function sortCells(first: usize, order: usize): f64 {
  const starts = cellStarts,
    found = cellOf;
  const cells = cellsAlong(0) * cellsAlong(1) * cellsAlong(2);
  const lost = load<u32>(LOST);
  store<u32>(LOST, 0);
  memory.fill(starts, 0, (cells + 2) << 2);
  for (let at = found; at < found + (particles << 2); at += 4) {
    const counter = starts + (load<u32>(at) << 2);
    store<u32>(counter, load<u32>(counter, 8) + 1, 8);
  }
  let crowding: u64 = 0;
  for (let at = starts + 8, sum: u32 = 0; at < starts + ((cells + 2) << 2); at += 4) {
    const count = load<u32>(at);
    crowding += <u64>count * <u64>count;
    store<u32>(at, (sum += count));
  }
  for (let i: usize = 0, count = particles; i < count; i++) {
    const next = starts + (load<u32>(found + (i << 2)) << 2);
    const place = load<u32>(next, 4);
    store<u32>(next, place + 1, 4);
    store<u32>(order + (place << 2), first + i);
    store<u32>(found + (i << 2), place);
  }
  return lost ? NaN : <f64>crowding / <f64>particles - 1;
}

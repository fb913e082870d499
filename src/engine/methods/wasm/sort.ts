// Sorts each deck by a number for each particle: a merge sort, so ties keep the order of the index.
import { particleBytes, particles } from '../../machine/wasm/system';
import { decks } from './random';

/** An item is its key as an ordered integer, and then its particle. */
const ITEM: usize = 16;
const SHORTEST_RUN: usize = 4 * ITEM;

/** Orders as the numbers do, with −0 as 0, and NaN last. */
function ordered(value: f64): i64 {
  const bits = reinterpret<i64>(value + 0);
  return value != value ? i64.MAX_VALUE : bits ^ ((bits >> 63) >>> 1);
}

function merge(left: usize, middle: usize, end: usize, out: usize): void {
  let right = middle;
  for (; left < middle && right < end; out += ITEM) {
    const step = <usize>(load<i64>(right) < load<i64>(left)) * ITEM;
    v128.store(out, v128.load(select<usize>(right, left, step != 0)));
    right += step;
    left += ITEM - step;
  }
  for (; left < middle; left += ITEM, out += ITEM) v128.store(out, v128.load(left));
  for (; right < end; right += ITEM, out += ITEM) v128.store(out, v128.load(right));
}

function sortDeck(first: usize, keys: usize, scratch: usize): void {
  const bytes = particles * ITEM;
  let from = scratch,
    to = scratch + bytes;
  for (let i: usize = 0; i < particles; i++) {
    const key = ordered(load<f64>(keys + (first + i) * particleBytes));
    const run = from + ((i * ITEM) & ~(SHORTEST_RUN - 1));
    let at = from + i * ITEM;
    for (; at > run && load<i64>(at - ITEM) > key; at -= ITEM) v128.store(at, v128.load(at - ITEM));
    store<i64>(at, key);
    store<u32>(at, first + i, 8);
  }
  for (let run = SHORTEST_RUN; run < bytes; run <<= 1) {
    for (let at: usize = 0; at < bytes; at += run << 1)
      merge(from + at, from + min(at + run, bytes), from + min(at + (run << 1), bytes), to + at);
    const merged = to;
    to = from;
    from = merged;
  }
  for (let i: usize = 0; i < particles; i++) store<u32>(decks + ((first + i) << 2), load<u32>(from + i * ITEM, 8));
}

/** `keys` is laid out as the states are. `scratch` has room for 2N items. */
export function sortDecks(replicates: usize, keys: usize, scratch: usize): void {
  for (let g: usize = 0; g < replicates; g++) sortDeck(g * particles, keys, scratch);
}

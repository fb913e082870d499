// Lists each particle's nearest partners, in the order of their ranks.
//
// Particles move little in a step, so the last search's radius mostly holds them, and a leaf's points can then share
// one walk of the tree. Where it does not, the point has a search of its own. Both give the same list.
import { allocate } from '../../machine/wasm/memory';
import { thread, threads } from '../../machine/wasm/team';
import { AnyD, D1, D2, both, get, put } from '../../machine/wasm/vector';
import { appendedWith, handOver, laneOf, pairs } from './pair-list';
import {
  LEAF,
  LEAST,
  leaves,
  nodeBytes,
  numberOf,
  pointBytes,
  points,
  root,
  squareBetween,
  squareToNode,
  width,
} from './tree';

/** The last radius is widened by this, in r². */
const MARGIN = 1.25;
const MOST_LEAVES: usize = 96;
const MOST_CAUGHT: usize = 64;

/** A partner is its r, its number, and its point. */
const FOUND: usize = 16;

let found: usize = 0;
let nearLeaves: usize = 0;
let caught: usize = 0;
let distances: usize = 0;
let wanted: usize = 0;
let held: usize = 0;

export function allocateNearest(most: usize): void {
  const room = MOST_CAUGHT + LEAF + 2;
  const bytes = ((most + room) * FOUND + ((MOST_LEAVES + room) << 2) + (room << 3) + 127) & ~63;
  found = allocate(bytes * threads) + bytes * thread;
  distances = found + (most + room) * FOUND;
  nearLeaves = distances + (room << 3);
  caught = nearLeaves + (MOST_LEAVES << 2);
}

/** By r, and then by number. */
function isFarther(r: f64, number: u32, other: usize): bool {
  return r > load<f64>(other) || (r == load<f64>(other) && number > load<u32>(other, 8));
}

function partnerOf(r: f64, point: usize): v128 {
  return i32x4.replace_lane(i32x4.replace_lane(both(r), 2, <u32>numberOf(point)), 3, point);
}

/** Puts the partner in place of the top of a heap of `size`, which has its farthest on top. */
function sink(partner: v128, size: usize): void {
  const r = f64x2.extract_lane(partner, 0),
    number = i32x4.extract_lane(partner, 2);
  let place: usize = 0;
  for (let child: usize = 1; child < size; child = 2 * place + 1) {
    const at = found + child * FOUND;
    if (child + 1 < size && isFarther(load<f64>(at + FOUND), load<u32>(at + FOUND, 8), at)) child++;
    if (isFarther(r, number, found + child * FOUND)) break;
    put(found + place * FOUND, get(found + child * FOUND));
    place = child;
  }
  put(found + place * FOUND, partner);
}

function search<V>(own: usize, node: usize, square: f64): void {
  if (isFarther(sqrt(square), <u32>numberOf(node + LEAST), found)) return;
  const second = load<usize>(node, 8);
  if (second) {
    const first = node + nodeBytes;
    const a = squareToNode<V>(first, own, own),
      b = squareToNode<V>(second, own, own);
    search<V>(own, a <= b ? first : second, a <= b ? a : b);
    search<V>(own, a <= b ? second : first, a <= b ? b : a);
    return;
  }
  for (let point = load<usize>(node); point < load<usize>(node, 4); point += pointBytes) {
    const r = sqrt(squareBetween<V>(own, point));
    if (point != own && !isFarther(r, <u32>numberOf(point), found)) sink(partnerOf(r, point), wanted);
  }
}

function searchAlone<V>(own: usize): void {
  const nobody = i32x4.replace_lane(both(Infinity), 2, -1);
  for (let k: usize = 0; k < wanted; k++) put(found + k * FOUND, nobody);
  search<V>(own, root, 0);
  for (let size = wanted - 1; size > 0; size--) {
    const last = get(found + size * FOUND);
    put(found + size * FOUND, get(found));
    sink(last, size);
  }
}

/** Lists the leaves within the bound of a leaf. Returns false if they are too many. */
function gatherLeaves<V>(leaf: usize, node: usize, bound: f64): bool {
  if (squareToNode<V>(node, leaf + LEAST, leaf + LEAST + pointBytes) > bound) return true;
  const second = load<usize>(node, 8);
  if (second) return gatherLeaves<V>(leaf, node + nodeBytes, bound) && gatherLeaves<V>(leaf, second, bound);
  if (held == MOST_LEAVES) return false;
  store<usize>(nearLeaves + (held++ << 2), node);
  return true;
}

/** Among those leaves. Returns false unless the bound holds enough partners, none of them tied, and not too many. */
function searchWithin<V>(own: usize, bound: f64): bool {
  const bytes = pointBytes,
    list = caught,
    squares = distances;
  let count: usize = 0;
  for (let at = nearLeaves, last = at + (held << 2); at < last; at += 4) {
    const leaf = load<usize>(at);
    if (squareToNode<V>(leaf, own, own) > bound) continue;
    for (let point = load<usize>(leaf), end = load<usize>(leaf, 4); point < end; point += bytes) {
      const square = squareBetween<V>(own, point);
      store<usize>(list + (count << 2), point);
      store<f64>(squares + (count << 3), square);
      count += (<usize>(square <= bound)) & (<usize>(point != own));
    }
    if (count > MOST_CAUGHT) return false;
  }
  if (count < wanted) return false;
  const end = squares + (count << 3);
  store<f64>(end, Infinity);
  for (let at = squares; at < end; at += 16) put(at, f64x2.sqrt(get(at)));
  let ranks: usize = 0;
  for (let k: usize = 0; k < count; k++) {
    const r = load<f64>(squares + (k << 3));
    let nearer = i64x2.splat(0);
    for (let at = squares; at < end; at += 16) nearer = i64x2.sub(nearer, f64x2.lt(get(at), both(r)));
    const rank = <usize>(i32x4.extract_lane(nearer, 0) + i32x4.extract_lane(nearer, 2));
    put(found + rank * FOUND, partnerOf(r, load<usize>(list + (k << 2))));
    ranks += rank;
  }
  return 2 * ranks == count * (count - 1) && load<f64>(found + (wanted - 1) * FOUND) < sqrt(bound);
}

function listLeaves<V>(from: usize, to: usize, radii: usize, rowBytes: usize): void {
  let out = pairs;
  for (let k = from; k < to; k++) {
    const leaf = load<usize>(leaves + (k << 2));
    const first = load<usize>(leaf),
      end = load<usize>(leaf, 4);
    let widest: f32 = 0;
    for (let own = first; own < end; own += pointBytes)
      widest = max(widest, load<f32>(radii + ((<usize>numberOf(own)) << 2)));
    held = 0;
    const isShared = widest > 0 && wanted < MOST_CAUGHT && gatherLeaves<V>(leaf, root, widest);
    for (let own = first; own < end; own += pointBytes) {
      const radius = radii + ((<usize>numberOf(own)) << 2);
      if (!isShared || !searchWithin<V>(own, load<f32>(radius))) searchAlone<V>(own);
      const farthest = load<f64>(found + (wanted - 1) * FOUND);
      store<f32>(radius, <f32>(MARGIN * farthest * farthest));
      const lane = laneOf((own - points) / pointBytes, rowBytes);
      for (let rank: usize = 0, at = found; rank < wanted; at += FOUND)
        out = appendedWith(out, lane, laneOf((load<usize>(at, 12) - points) / pointBytes, rowBytes), <f64>++rank);
    }
  }
  handOver(out);
}

/** For the points of the leaves `from` up to `to`. `radii` has a number for each particle, which only saves time. */
export function listNearest(from: usize, to: usize, count: usize, radii: usize, rowBytes: usize): void {
  wanted = count;
  if (width <= 2) listLeaves<D1>(from, to, radii, rowBytes);
  else if (width <= 4) listLeaves<D2>(from, to, radii, rowBytes);
  else listLeaves<AnyD>(from, to, radii, rowBytes);
}

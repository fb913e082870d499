// A k-d tree of the positions (Friedman, Bentley and Finkel 1977). It splits at medians, so clumps do not deepen it.
//
// A point is its components and then its particle's number, filled up to whole vectors. A node is its first point, the
// one after its last, and its second child or 0; then the least and the most of its points. Its first child follows it.
import { allocate } from '../../machine/wasm/memory';
import { particleBytes, particles } from '../../machine/wasm/system';
import { both, get, high, low, put, square, sub } from '../../machine/wasm/vector';
import { periodAlong } from './box';

export const LEAF: usize = 16;
export const LEAST: usize = 16;
const SAMPLES: usize = 9;

export let width: usize = 0;
export let pointBytes: usize = 0;
export let nodeBytes: usize = 0;
export let points: usize = 0;
export let root: usize = 0;
/** The leaves' addresses, in order. */
export let leaves: usize = 0;
/** Laid out as a point: each period, or ∞ where there is none. The 0 beside the number keeps that out of distances. */
export let sides: usize = 0;
let pivot: usize = 0;
let sampled: usize = 0;
let nextNode: usize = 0;
let nextLeaf: usize = 0;

export function allocateTree(components: usize): void {
  width = components;
  pointBytes = ((width + 2) >> 1) << 4;
  nodeBytes = LEAST + 2 * pointBytes;
  points = allocate(particles * pointBytes);
  root = allocate((particles / 2 + 1) * nodeBytes);
  leaves = allocate((particles / 4 + 1) << 2);
  pivot = allocate(pointBytes);
  sampled = allocate(SAMPLES << 2);
  sides = allocate(pointBytes);
  for (let c: usize = 0; c < pointBytes >> 3; c++)
    store<f64>(sides + (c << 3), c >= width ? 0 : periodAlong(c) > 0 ? periodAlong(c) : Infinity);
}

export function numberOf(point: usize): f64 {
  return load<f64>(point + (width << 3));
}

/** Along the axis, and then by number, so that points which coincide are split too. */
function isBefore(a: usize, b: usize, axis: usize): bool {
  const x = load<f64>(a + axis),
    y = load<f64>(b + axis);
  return <bool>((<i32>(x < y)) | ((<i32>(x == y)) & (<i32>(numberOf(a) < numberOf(b)))));
}

/** Leaves the median of a few points at `pivot`, and returns the offset of the axis along which those spread most. */
function choosePivot(first: usize, count: usize): usize {
  for (let k: usize = 0; k < SAMPLES; k++) {
    const from = (k * count) / SAMPLES,
      stretch = ((k + 1) * count) / SAMPLES - from;
    store<usize>(sampled + (k << 2), first + (from + ((((count + k) * 0x9e3779b1) >> 8) % stretch)) * pointBytes);
  }
  let axis: usize = 0,
    widest = -1.0;
  for (let c: usize = 0; c < width << 3; c += 8) {
    let least = both(Infinity),
      most = both(-Infinity);
    for (let at = sampled; at < sampled + (SAMPLES << 2); at += 4) {
      const x = v128.load64_splat(load<usize>(at) + c);
      least = f64x2.pmin(least, x);
      most = f64x2.pmax(most, x);
    }
    const spread = low(sub(most, least));
    axis = select<usize>(c, axis, spread > widest);
    widest = select<f64>(spread, widest, spread > widest);
  }
  for (let at = sampled; ; at += 4) {
    let before: usize = 0;
    for (let other = sampled; other < sampled + (SAMPLES << 2); other += 4)
      before += <usize>isBefore(load<usize>(other), load<usize>(at), axis);
    if (before != SAMPLES >> 1) continue;
    for (let k: usize = 0; k < pointBytes; k += 16) put(pivot + k, get(load<usize>(at) + k));
    return axis;
  }
}

/** Lomuto's partition, without a branch. Returns the first point that is not before the pivot. */
function partition(first: usize, end: usize, axis: usize): usize {
  const bytes = pointBytes,
    middle = pivot;
  let split = first;
  for (let at = first; at < end; at += bytes) {
    const step = <usize>isBefore(at, middle, axis) * bytes;
    for (let k: usize = 0; k < bytes; k += 16) {
      const moved = get(at + k);
      put(at + k, get(split + k));
      put(split + k, moved);
    }
    split += step;
  }
  return split;
}

function enclose(node: usize, k: usize, least: v128, most: v128): void {
  put(node + LEAST + k, least);
  put(node + LEAST + pointBytes + k, most);
}

function grow(first: usize, end: usize): usize {
  const node = nextNode,
    bytes = pointBytes;
  nextNode += nodeBytes;
  store<usize>(node, first);
  store<usize>(node, end, 4);
  store<usize>(node, 0, 8);
  if (end - first > LEAF * bytes) {
    const split = partition(first, end, choosePivot(first, (end - first) / bytes));
    const a = grow(first, split) + LEAST,
      second = grow(split, end),
      b = second + LEAST;
    store<usize>(node, second, 8);
    for (let k: usize = 0; k < bytes; k += 16)
      enclose(node, k, f64x2.pmin(get(a + k), get(b + k)), f64x2.pmax(get(a + bytes + k), get(b + bytes + k)));
    return node;
  }
  for (let k: usize = 0; k < bytes; k += 16) {
    let least = get(first + k),
      most = least;
    for (let at = first + bytes + k; at < end; at += bytes) {
      least = f64x2.pmin(least, get(at));
      most = f64x2.pmax(most, get(at));
    }
    enclose(node, k, least, most);
  }
  store<usize>(nextLeaf, node);
  nextLeaf += 4;
  return node;
}

/**
 * From the positions at `x`, whose components are `step` bytes apart. Lists the particles in the tree's order, numbered
 * from `first`. Returns how many leaves there are, or 0 if a position is not finite.
 */
export function plantTree(x: usize, step: usize, first: usize, order: usize): usize {
  for (let i: usize = 0, point = points; i < particles; i++, point += pointBytes) {
    put(point + pointBytes - 16, both(0));
    for (let c: usize = 0; c < width; c++) {
      const value = load<f64>(x + i * particleBytes + c * step),
        period = periodAlong(c);
      if (!isFinite(value)) return 0;
      // Between the stages of a step, a particle may be outside the box.
      const isOutside = period > 0 && (value < 0 || value > period);
      store<f64>(point + (c << 3), isOutside ? min(period, max(0, value - period * floor(value / period))) : value);
    }
    store<f64>(point + (width << 3), <f64>i);
  }
  nextNode = root;
  nextLeaf = leaves;
  grow(points, points + particles * pointBytes);
  for (let k: usize = 0; k < particles; k++)
    store<u32>(order + (k << 2), first + <u32>numberOf(points + k * pointBytes));
  return (nextLeaf - leaves) >> 2;
}

/** How many bytes of a point hold components. `V` is a type of `vector.ts`, here for a count of vectors. */
function bytesOf<V>(): usize {
  return alignof<V>() ? alignof<V>() << 4 : ((width + 1) >> 1) << 4;
}

/** r², to the bits that the compiled loops get. */
export function squareBetween<V>(a: usize, b: usize): f64 {
  let sum = 0.0;
  for (let k: usize = 0; k < bytesOf<V>(); k += 16) {
    const gap = f64x2.abs(sub(get(a + k), get(b + k)));
    const squares = square(f64x2.pmax(both(0), f64x2.pmin(gap, sub(get(sides + k), gap))));
    sum = sum + low(squares) + high(squares);
  }
  return sum;
}

/** No more than r² between any point of the node and any from `least` to `most`, rounding included. */
export function squareToNode<V>(node: usize, least: usize, most: usize): f64 {
  let sum = 0.0;
  for (let k: usize = 0; k < bytesOf<V>(); k += 16) {
    const from = get(node + LEAST + k),
      to = get(node + LEAST + pointBytes + k);
    const straight = f64x2.pmax(sub(from, get(most + k)), sub(get(least + k), to));
    const round = sub(get(sides + k), f64x2.pmax(sub(to, get(least + k)), sub(get(most + k), from)));
    const squares = square(f64x2.pmax(both(0), f64x2.pmin(straight, round)));
    sum = sum + low(squares) + high(squares);
  }
  return sum;
}

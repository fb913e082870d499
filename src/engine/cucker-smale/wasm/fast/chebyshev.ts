// Moves charges from points to a box's Chebyshev nodes, and potentials back. The two are transposes
// of each other, so the interpolated kernel stays symmetric and momentum is conserved.
import { allocate } from '../../../machine/wasm/memory';
import { dimension } from '../../../machine/wasm/system';
import { thread, threads } from '../../../machine/wasm/team';
import {
  add,
  both,
  get,
  getBoth,
  high,
  increase,
  increaseOne,
  low,
  mul,
  put,
  sub,
  total,
} from '../../../machine/wasm/vector';
import { NODES } from '../../codes';
import { bytesOf, charges, clearPoints, createPoints, positions, potentials } from './points';

const N = <usize>NODES;

/** The bytes of one row of the basis: 64 points are handled at a time. */
const ROW: usize = 512;

let nodes: usize = 0;
let nodeWeights: usize = 0;
let basis: usize = 0;
let line: usize = 0;
let product: usize = 0;

export function allocateChebyshev(): void {
  const bytes = (2 * N + 3) * ROW;
  basis = allocate(bytes * threads) + bytes * thread;
  line = basis + 2 * N * ROW;
  product = line + ROW;
  nodes = product + ROW;
  nodeWeights = nodes + (N << 3);
  for (let k: usize = 0; k < N; k++) store<f64>(nodes + (k << 3), Math.cos((Math.PI * (<f64>k + 0.5)) / <f64>N));
  for (let k: usize = 0; k < N << 3; k += 8) {
    let denominator = 1.0;
    for (let m: usize = 0; m < N << 3; m += 8) if (m != k) denominator *= load<f64>(nodes + k) - load<f64>(nodes + m);
    store<f64>(nodeWeights + k, 1 / denominator);
  }
}

/** Rows of nodes along the second axis. */
function rows(): usize {
  return dimension == 1 ? 1 : N;
}

export function nodeCount(): usize {
  return N * rows();
}

export function createNodes(half: v128): usize {
  const points = createPoints(nodeCount());
  clearPoints(points);
  for (let k: usize = 0; k < nodeCount(); k++) {
    store<f64>(positions(points, 0) + (k << 3), low(half) * load<f64>(nodes + ((k % N) << 3)));
    if (dimension == 2) store<f64>(positions(points, 1) + (k << 3), high(half) * load<f64>(nodes + ((k / N) << 3)));
  }
  return points;
}

/** The Lagrange basis along one axis, as products from both ends: no division, no special points. */
function fillBasis(out: usize, from: usize, shift: f64, half: f64, bytes: usize): void {
  const u = line,
    running = product;
  for (let j: usize = 0; j < bytes; j += 16) {
    put(u + j, f64x2.div(add(get(from + j), both(shift)), both(half)));
    put(out + j, both(1));
    put(running + j, both(1));
  }
  for (let k: usize = 1; k < N; k++) {
    const node = getBoth(nodes + ((k - 1) << 3));
    const row = out + k * ROW,
      before = row - ROW;
    for (let j: usize = 0; j < bytes; j += 16) put(row + j, mul(get(before + j), sub(get(u + j), node)));
  }
  for (let k = N; k-- > 0;) {
    const node = getBoth(nodes + (k << 3)),
      weight = getBoth(nodeWeights + (k << 3));
    const row = out + k * ROW;
    for (let j: usize = 0; j < bytes; j += 16) {
      const after = get(running + j);
      put(row + j, mul(mul(get(row + j), weight), after));
      put(running + j, mul(after, sub(get(u + j), node)));
    }
  }
}

function spreadRow(charge: usize, across: usize, out: usize, bytes: usize): void {
  let source = charge;
  if (dimension == 2) {
    source = line;
    for (let j: usize = 0; j < bytes; j += 16) put(source + j, mul(get(charge + j), get(across + j)));
  }
  for (let k: usize = 0; k < N; k += 4) {
    const row = basis + k * ROW;
    let s0 = both(0),
      s1 = both(0),
      s2 = both(0),
      s3 = both(0);
    for (let j: usize = 0; j < bytes; j += 16) {
      const q = get(source + j);
      s0 = add(s0, mul(q, v128.load(row + j)));
      s1 = add(s1, mul(q, v128.load(row + j, ROW)));
      s2 = add(s2, mul(q, v128.load(row + j, 2 * ROW)));
      s3 = add(s3, mul(q, v128.load(row + j, 3 * ROW)));
    }
    increaseOne(out + (k << 3), total(s0));
    increaseOne(out + (k << 3) + 8, total(s1));
    increaseOne(out + (k << 3) + 16, total(s2));
    increaseOne(out + (k << 3) + 24, total(s3));
  }
}

function collectRow(potential: usize, across: usize, values: usize, bytes: usize): void {
  for (let k: usize = 0; k < N; k += 4) {
    const row = basis + k * ROW,
      at = values + (k << 3);
    const p0 = getBoth(at),
      p1 = getBoth(at + 8),
      p2 = getBoth(at + 16),
      p3 = getBoth(at + 24);
    for (let j: usize = 0; j < bytes; j += 16) {
      const near = add(mul(p0, v128.load(row + j)), mul(p1, v128.load(row + j, ROW)));
      const sum = add(near, add(mul(p2, v128.load(row + j, 2 * ROW)), mul(p3, v128.load(row + j, 3 * ROW))));
      increase(potential + j, dimension == 2 ? mul(sum, get(across + j)) : sum);
    }
  }
}

/**
 * Adds the charges of `points` to the nodes of a box (`upward`), or the nodes' potentials to the
 * points. `shift` is the points' centre less the box's, and `half` the box's half-widths.
 */
export function interpolate(points: usize, boxNodes: usize, shift: v128, half: v128, upward: bool): void {
  for (let from: usize = 0; from < bytesOf(points); from += ROW) {
    const bytes = min(ROW, bytesOf(points) - from);
    fillBasis(basis, positions(points, 0) + from, low(shift), low(half), bytes);
    if (dimension == 2) fillBasis(basis + N * ROW, positions(points, 1) + from, high(shift), high(half), bytes);
    for (let m: usize = 0; m <= dimension; m++) {
      for (let row: usize = 0; row < rows(); row++) {
        const across = basis + (N + row) * ROW;
        const at = (row * N) << 3;
        if (upward) spreadRow(charges(points, m) + from, across, charges(boxNodes, m) + at, bytes);
        else collectRow(potentials(points, m) + from, across, potentials(boxNodes, m) + at, bytes);
      }
    }
  }
}

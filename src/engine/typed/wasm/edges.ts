// Networks, as compressed rows: for each particle, whom it feels in rising order, and how much.
import { particles } from '../../machine/wasm/system';
import { GAMMA, mix } from '../../methods/wasm/random';
import { normalFrom, uniformFrom } from './noise';
import { appendedWith, handOver, laneOf, pairs } from './pair-list';

/** For each network, where every thread reads it: the addresses of its starts, its partners and its weights. */
const NETWORKS = memory.data(8 * 16, 16);

/** What the draws of pairs follow from. */
const KEY = memory.data(8, 8);

/** As `PAIR_SHIFT` in the compiler. */
const SHIFT: u64 = 25;

export function setNetwork(network: usize, starts: usize, partners: usize, weights: usize): void {
  store<usize>(NETWORKS + (network << 4), starts);
  store<usize>(NETWORKS + (network << 4), partners, 4);
  store<usize>(NETWORKS + (network << 4), weights, 8);
}

export function seedPairs(seed: f64, replicate: u32): void {
  store<u64>(KEY, mix(mix(<u64>seed + 0x3c6ef372fe94f82b) + <u64>replicate * GAMMA));
}

function indexIn(shifted: f64): u64 {
  return (<u64>(<i64>shifted)) & ((1 << SHIFT) - 1);
}

/** The same for both orders of the pair. */
function bitsOfPair(shifted: f64, other: f64): u64 {
  const i = indexIn(shifted),
    j = <u64>(<i64>other);
  const key = mix(load<u64>(KEY) + ((<u64>(<i64>shifted)) >> SHIFT) * GAMMA);
  return mix(key + ((min(i, j) << SHIFT) | max(i, j)) * GAMMA);
}

export function pairUniform(shifted: f64, other: f64): f64 {
  return uniformFrom(bitsOfPair(shifted, other));
}

export function pairNormal(shifted: f64, other: f64): f64 {
  return normalFrom(bitsOfPair(shifted, other));
}

/** Indices count from 1 here, as the model's do. */
export function edgeWeight(shifted: f64, other: f64): f64 {
  const network = NETWORKS + ((<usize>((<i64>shifted) >> SHIFT)) << 4);
  const start = load<usize>(network) + ((<usize>indexIn(shifted) - 1) << 2);
  const partners = load<usize>(network, 4),
    j = <u32>other - 1;
  let low = load<usize>(start),
    high = load<usize>(start, 4);
  while (low < high) {
    const middle = (low + high) >> 1,
      partner = load<u32>(partners + (middle << 2));
    if (partner == j) return load<f64>(load<usize>(network, 8) + (middle << 3));
    if (partner < j) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** Particles `from` up to `to`, each with those that it feels. The rows are in the particles' order. */
export function listEdges(network: usize, from: usize, to: usize, rowBytes: usize): void {
  const own = NETWORKS + (network << 4);
  const starts = load<usize>(own),
    partners = load<usize>(own, 4),
    weights = load<usize>(own, 8);
  let out = pairs;
  for (let i = from; i < to; i++) {
    const lane = laneOf(i, rowBytes);
    for (let k = load<usize>(starts + (i << 2)), end = load<usize>(starts + (i << 2), 4); k < end; k++)
      out = appendedWith(out, lane, laneOf(load<usize>(partners + (k << 2)), rowBytes), load<f64>(weights + (k << 3)));
  }
  handOver(out);
}

/** Particle i's weights to all are at `row`. Those that are edges become entries from `first` on. Returns where they end. */
export function keepEdges(row: usize, i: usize, partners: usize, weights: usize, first: usize): usize {
  let next = first;
  for (let j: usize = 0; j < particles; j++) {
    const weight = load<f64>(row + (j << 3));
    store<u32>(partners + (next << 2), j);
    store<f64>(weights + (next << 3), weight);
    next += (<usize>(weight != 0)) & (<usize>(j != i));
  }
  return next;
}

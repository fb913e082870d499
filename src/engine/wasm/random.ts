// Version 1 of the batch stream: SplitMix64, started from the seed and the replicate number alone.
// Stored runs replay through it, so any change here needs a new stream version.
import { allocate } from './memory';
import { particles } from './setting';

const GAMMA: u64 = 0x9e3779b97f4a7c15;

let counters: usize = 0;
let decks: usize = 0;

/** The counter of the replicate now drawing, between `openStream` and `closeStream`. */
let counter: u64 = 0;

function mix(input: u64): u64 {
  let z = (input ^ (input >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

export function allocateStreams(group: usize): void {
  counters = allocate(group << 3);
  decks = allocate((group * particles) << 2);
}

export function seedStream(g: usize, seed: f64, replicate: u32): void {
  store<u64>(counters + (g << 3), mix(mix(<u64>seed + GAMMA) + <u64>replicate * GAMMA));
  for (let i = g * particles; i < (g + 1) * particles; i++) store<u32>(decks + (i << 2), i);
}

export function openStream(g: usize): void {
  counter = load<u64>(counters + (g << 3));
}
export function closeStream(g: usize): void {
  store<u64>(counters + (g << 3), counter);
}

/** The rare half of Lemire's method: redraws the few products that would bias the result. */
function unbiased(first: u64, bound: u32): u64 {
  const threshold = (~bound + 1) % bound;
  let product = first;
  while (<u32>product < threshold) product = (mix((counter += GAMMA)) >> 32) * <u64>bound;
  return product;
}

/** A uniform integer below `bound`, from 32 random bits. */
export function below(bits: u32, bound: u32): u32 {
  let product = <u64>bits * <u64>bound;
  if (<u32>product < bound) product = unbiased(product, bound);
  return <u32>(product >> 32);
}

/** Writes `count` uniform pairs of distinct particles of replicate `g`, `stride` bytes apart. */
export function drawPairs(g: usize, out: usize, count: usize, stride: usize): void {
  const n = <u32>particles;
  const first = <u32>g * n;
  for (let at = out, end = out + count * stride; at < end; at += stride) {
    const word = mix((counter += GAMMA));
    const i = below(<u32>word, n);
    const j = below(<u32>(word >> 32), n - 1);
    store<u32>(at, first + i);
    store<u32>(at, first + j + <u32>(j >= i), 4);
  }
}

/** Deals card `from` of the deck to `out`, and moves card `top` into its place. */
function deal(top: usize, from: usize, out: usize): void {
  const card = load<u32>(from);
  store<u32>(from, load<u32>(top));
  store<u32>(top, card);
  store<u32>(out, card);
}

/** Writes `count` distinct particles of replicate `g` in uniform order (Fisher–Yates, two per word). */
export function drawDistinct(g: usize, out: usize, count: usize): void {
  const deck = decks + ((g * particles) << 2);
  const n = <u32>particles;
  for (let i: u32 = 0; i < <u32>count; i += 2) {
    const word = mix((counter += GAMMA));
    const top = deck + (i << 2);
    deal(top, top + (below(<u32>word, n - i) << 2), out + (i << 2));
    if (i + 1 == <u32>count) break;
    deal(top + 4, top + 4 + (below(<u32>(word >> 32), n - i - 1) << 2), out + (i << 2) + 4);
  }
}

// Version 1 of the batch stream: four xoshiro128++ generators side by side, seeded through SplitMix64
// from the seed and the replicate number alone. Stored runs replay through it, so any change here needs
// a new stream version.
//
// A draw below b is the high half of random bits times b. Where the low half is below 2ʷ mod b, the
// whole vector is passed over, which leaves no bias (Lemire's method).
import { allocate } from '../../machine/wasm/memory';
import { particles } from '../../machine/wasm/system';
import { get, put } from '../../machine/wasm/vector';

export const GAMMA: u64 = 0x9e3779b97f4a7c15;

/** Up to this N a draw takes 16 bits, eight to a vector, and few vectors are passed over. */
const LARGEST_NARROW: usize = 1024;

/** Draws are made this many at a time. */
const CHUNK: usize = 256;

let generators: usize = 0;
let draws: usize = 0;

/** For each eight narrow draws of a shuffle or of four pairs: their bounds, and 2¹⁶ mod each. */
let plan: usize = 0;

/** The shuffle that `plan` holds: the step between its places, 0 for pairs, or −1 for none yet. */
let planned: i32 = -1;

/** Each replicate's particles, in the order that the draws so far have left them. */
export let decks: usize = 0;

export function mix(input: u64): u64 {
  let z = (input ^ (input >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

export function allocateStreams(group: usize): void {
  generators = allocate(group << 6);
  decks = allocate((group * particles) << 2);
  draws = allocate((LARGEST_NARROW << 1) + 16);
  plan = allocate(LARGEST_NARROW << 2);
  planned = -1;
}

export function seedStream(g: usize, seed: f64, replicate: u32): void {
  const key = mix(mix(<u64>seed + GAMMA) + <u64>replicate * GAMMA);
  for (let k: usize = 0; k < 8; k++) store<u64>(generators + (g << 6) + (k << 3), mix(key + <u64>(k + 1) * GAMMA));
  for (let i = g * particles; i < (g + 1) * particles; i++) store<u32>(decks + (i << 2), i);
}

function rotated(words: v128, by: i32): v128 {
  return v128.or(i32x4.shl(words, by), i32x4.shr_u(words, 32 - by));
}

/**
 * Fills `draws` with `vectors` of narrow draws, each by the plan `stride` bytes after the last one's.
 * With no plan, they are plain random bits.
 */
function generate(g: usize, vectors: usize, first: usize, stride: usize): void {
  const own = generators + (g << 6);
  let a = get(own),
    b = get(own + 16),
    c = get(own + 32),
    d = get(own + 48);
  for (let out = draws, end = out + (vectors << 4), at = first; out < end;) {
    let bits = i32x4.add(rotated(i32x4.add(a, d), 7), a);
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotated(d, 11);
    if (first) {
      const bounds = get(at);
      if (v128.any_true(i16x8.sub_sat_u(get(at + 16), i16x8.mul(bits, bounds)))) continue;
      bits = i16x8.narrow_i32x4_u(
        i32x4.shr_u(i32x4.extmul_low_i16x8_u(bits, bounds), 16),
        i32x4.shr_u(i32x4.extmul_high_i16x8_u(bits, bounds), 16),
      );
    }
    put(out, bits);
    out += 16;
    at += stride;
  }
  put(own, a);
  put(own + 16, b);
  put(own + 32, c);
  put(own + 48, d);
}

function planDraw(k: usize, bound: i32): void {
  const at = plan + ((k >> 3) << 5) + ((k & 7) << 1);
  store<u16>(at, max(1, bound));
  store<u16>(at, 65536 % max(1, bound), 16);
}

/** The unread bytes of `draws`, for wide draws. */
let unread: usize = 0;

/** A draw of 32 bits. Begin a series with `unread` at 0, so that no replicate gets another's bits. */
function wideDraw(g: usize, bound: u32, expected: usize): u32 {
  while (true) {
    if (!unread) generate(g, (unread = ((min(expected, CHUNK) + 3) & ~3) << 2) >> 4, 0, 0);
    const product = <u64>load<u32>(draws + (unread -= 4)) * <u64>bound;
    if (<u32>product >= bound || <u32>product >= (~bound + 1) % bound) return <u32>(product >> 32);
  }
}

/** For tests of uniformity at bounds that no flock reaches. */
export function below(bound: u32): u32 {
  unread = 0;
  return wideDraw(0, bound, 1);
}

/** Writes `count` uniform pairs of distinct particles of replicate `g`, `stride` bytes apart. */
export function drawPairs(g: usize, out: usize, count: usize, stride: usize): void {
  const n = <u32>particles;
  const first = <u32>g * n;
  const end = out + count * stride;
  if (n > LARGEST_NARROW) {
    unread = 0;
    for (let at = out; at < end; at += stride) {
      const i = wideDraw(g, n, CHUNK),
        j = wideDraw(g, n - 1, CHUNK);
      store<u32>(at, first + i);
      store<u32>(at, first + j + <u32>(j >= i), 4);
    }
    return;
  }
  for (let k: usize = 0; k < 8 && planned != 0; k++) planDraw(k, n - (k >> 2));
  planned = 0;
  generate(g, (count + 3) >> 2, plan, 0);
  const offset = i32x4.splat(first);
  for (let at = out, from = draws; at < end; at += stride << 2, from += 16) {
    const i = v128.load16x4_u(from),
      other = v128.load16x4_u(from, 8);
    // The partner is drawn among the others. True is −1.
    const j = i32x4.sub(other, i32x4.ge_s(other, i));
    const early = i32x4.add(offset, v128.shuffle<i32>(i, j, 0, 4, 1, 5));
    const late = i32x4.add(offset, v128.shuffle<i32>(i, j, 2, 6, 3, 7));
    v128.store64_lane(at, early, 0);
    if (at + stride < end) v128.store64_lane(at + stride, early, 1);
    if (at + 2 * stride < end) v128.store64_lane(at + 2 * stride, late, 0);
    if (at + 3 * stride < end) v128.store64_lane(at + 3 * stride, late, 1);
  }
}

function swap(top: usize, depth: u32): void {
  const card = load<u32>(top + (depth << 2));
  store<u32>(top + (depth << 2), load<u32>(top));
  store<u32>(top, card);
}

/** Fisher–Yates on `count` places of the deck: the last of each `every` gets any card from there on. */
export function shuffle(g: usize, count: usize, every: usize): usize {
  const deck = decks + ((g * particles) << 2);
  const step = every << 2;
  let top = deck + step - 4;
  if (particles > LARGEST_NARROW) {
    unread = 0;
    for (let k: usize = 0; k < count; k++, top += step)
      swap(top, wideDraw(g, particles + 1 - (k + 1) * every, count - k));
    return deck;
  }
  if (planned != every)
    for (let k: usize = 0; k < ((particles + 7) & ~7); k++) planDraw(k, particles + 1 - (k + 1) * every);
  planned = every;
  generate(g, (count + 7) >> 3, plan, 32);
  for (let at = draws, end = at + (count << 1); at < end; at += 2, top += step) swap(top, load<u16>(at));
  return deck;
}

/** Writes `count` distinct particles of replicate `g`, in uniform order. */
export function drawDistinct(g: usize, out: usize, count: usize): void {
  const deck = shuffle(g, count, 1);
  let k: usize = 0;
  for (; k + 16 <= count << 2; k += 16) put(out + k, get(deck + k));
  for (; k < count << 2; k += 4) store<u32>(out + k, load<u32>(deck + k));
}

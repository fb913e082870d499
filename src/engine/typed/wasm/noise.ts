// Standard normal numbers that depend only on the seed, the replicate, the particle, the channel and the
// particle's count of steps: a ziggurat (Marsaglia and Tsang 2000) on a hashed counter. Stored runs replay through it.
import { allocate } from '../../machine/wasm/memory';
import { group, particleBytes, particles, state } from '../../machine/wasm/system';
import { GAMMA, mix } from '../../methods/wasm/random';

const LAYERS: usize = 256;
const TAIL = 3.6541528853610088;
const AREA = 0.004928673233974658;

/** The layers' half-widths, the widest first. Every thread writes the same. */
const WIDTHS = memory.data(257 * 8, 64);

/** The density at each width. */
const HEIGHTS = memory.data(257 * 8, 64);

/** A channel is its key, then where a particle's counter lies, whether it is uniform, and where its value lies. */
const CHANNEL: usize = 16;

let channels: usize = 0;
let channelsEnd: usize = 0;

/** Each particle's own counter, and after it the common one, if there is common noise. */
let counters: usize = 0;
let counterBytes: usize = 0;

/** This thread's room for as many members as are drawn for at once. */
let misses: usize = 0;

function density(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

export function allocateNoise(descriptions: usize, count: usize, hasCommon: bool, room: usize): void {
  misses = room;
  channels = descriptions;
  channelsEnd = channels + count * CHANNEL;
  counterBytes = hasCommon ? 16 : 8;
  counters = allocate(group * particles * counterBytes);
  fillZiggurat();
}

export function fillZiggurat(): void {
  store<f64>(WIDTHS, AREA / density(TAIL));
  for (let k: usize = 1, x = TAIL; k < LAYERS; k++, x = sqrt(-2 * Math.log(AREA / x + density(x))))
    store<f64>(WIDTHS + (k << 3), x);
  for (let at: usize = 0; at <= LAYERS << 3; at += 8) store<f64>(HEIGHTS + at, density(load<f64>(WIDTHS + at)));
}

export function seedNoise(seed: f64, first: u32, replicates: usize): void {
  for (let g: usize = 0, at = counters; g < replicates; g++) {
    const key = mix(mix(<u64>seed + 0x2545f4914f6cdd1d) + <u64>(first + <u32>g) * GAMMA);
    for (let i: usize = 0; i < particles; i++, at += counterBytes) {
      store<u64>(at, mix(key + <u64>(i + 1) * GAMMA));
      if (counterBytes > 8) store<u64>(at, mix(key), 8);
    }
  }
}

/** A point across the layer that the low bits name. */
function candidate(bits: u64): f64 {
  return <f64>((<i64>bits) >> 11) * f64.EPSILON * load<f64>(WIDTHS + (((<usize>bits) & 255) << 3));
}

function isInside(bits: u64, x: f64): bool {
  return abs(x) < load<f64>(WIDTHS + (((<usize>bits) & 255) << 3), 8);
}

/** On (0, 1). */
export function uniformFrom(bits: u64): f64 {
  return (<f64>(<i64>(bits >> 12)) + 0.5) * f64.EPSILON;
}

/** One draw in seventy falls outside its layer's core. Further bits are then hashed from the first. */
export function normalFrom(first: u64): f64 {
  let counter = first;
  let bits = first;
  while (true) {
    const x = candidate(bits);
    if (isInside(bits, x)) return x;
    const layer = HEIGHTS + (((<usize>bits) & 255) << 3);
    while (layer == HEIGHTS) {
      const beyond = -Math.log(uniformFrom(mix((counter += GAMMA)))) / TAIL;
      if (-2 * Math.log(uniformFrom(mix((counter += GAMMA)))) > beyond * beyond) return copysign(TAIL + beyond, x);
    }
    const floor = load<f64>(layer);
    if (floor + uniformFrom(mix((counter += GAMMA))) * (load<f64>(layer, 8) - floor) < density(x)) return x;
    bits = mix((counter += GAMMA));
  }
}

/** One channel, with no call. Lists the members whose draw fell outside its core, and returns where that list ends. */
function drawCores(list: usize, end: usize, counted: usize, step: u64, key: u64, out: usize): usize {
  const stride = particleBytes,
    apart = counterBytes;
  let missed = misses;
  for (let at = list; at < end; at += 4) {
    const i = <usize>load<u32>(at);
    const counter = load<u64>(counted + i * apart) + step;
    store<u64>(counted + i * apart, counter);
    const bits = mix(counter + key);
    const x = candidate(bits);
    store<f64>(out + i * stride, x);
    if (isInside(bits, x)) continue;
    store<usize>(missed, i);
    missed += 4;
  }
  return missed;
}

function drawUniforms(list: usize, end: usize, counted: usize, step: u64, key: u64, out: usize): void {
  for (let at = list; at < end; at += 4) {
    const i = <usize>load<u32>(at);
    const counter = load<u64>(counted + i * counterBytes) + step;
    store<u64>(counted + i * counterBytes, counter);
    store<f64>(out + i * particleBytes, signedFraction(mix(counter + key)) * 0.5 + 0.5);
  }
}

/** Gives each member of the list the noise of its next step. */
export function drawNoise(list: usize, count: usize): void {
  for (let channel = channels; channel < channelsEnd; channel += CHANNEL) {
    const key = load<u64>(channel);
    const counted = counters + <usize>load<u16>(channel, 8),
      out = state + load<usize>(channel, 12);
    // The first channel on a counter moves it on.
    const step: u64 = channel == channels || load<u16>(channel - CHANNEL, 8) != load<u16>(channel, 8) ? GAMMA : 0;
    if (load<u16>(channel, 10)) {
      drawUniforms(list, list + (count << 2), counted, step, key, out);
      continue;
    }
    for (let at = misses, end = drawCores(list, list + (count << 2), counted, step, key, out); at < end; at += 4) {
      const i = load<usize>(at);
      store<f64>(out + i * particleBytes, normalFrom(mix(load<u64>(counted + i * counterBytes) + key)));
    }
  }
}

/** On [−1, 1), as `candidate` reads the bits but for the last. Converting an integer would make each draw wait for the one before. */
function signedFraction(bits: u64): f64 {
  return reinterpret<f64>((bits >> 12) ^ 0x4008000000000000) - 3;
}

/** Draw `channel` of `batchBy` in a period, for every particle. They are written `apart` bytes from each other. */
export function drawForKeys(
  seed: f64,
  first: u32,
  replicates: usize,
  period: f64,
  channel: u32,
  isNormal: bool,
  out: usize,
  apart: usize,
): void {
  const key = mix(mix(mix(<u64>seed + 0x6a09e667f3bcc909) + <u64>period * GAMMA) + <u64>channel * GAMMA);
  for (let g: usize = 0; g < replicates; g++) {
    let counter = mix(key + <u64>(first + <u32>g) * GAMMA);
    const end = out + particles * apart;
    for (; !isNormal && out < end; out += apart) store<f64>(out, signedFraction(mix((counter += GAMMA))) * 0.5 + 0.5);
    while (out < end) {
      // The inner loop makes no call, so its values stay in registers.
      let bits: u64;
      let x: f64;
      do {
        bits = mix((counter += GAMMA));
        store<f64>(out, (x = signedFraction(bits) * load<f64>(WIDTHS + (((<usize>bits) & 255) << 3))));
        out += apart;
      } while (isInside(bits, x) && out < end);
      if (!isInside(bits, x)) store<f64>(out - apart, normalFrom(bits));
    }
  }
}

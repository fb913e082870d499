// What methods draw with. Particle i of replicate g is number g·N + i.
import { allocate } from '../../machine/wasm/memory';
import { group, particles } from '../../machine/wasm/system';
import { allocateStreams, decks, drawDistinct, drawPairs, seedStream, shuffle } from './random';

let identity: usize = 0;

/** Returns the decks. */
export function allocateDraws(): usize {
  allocateStreams(group);
  identity = allocate((group * particles) << 2);
  return decks;
}

/** Starts the streams of `count` replicates, numbered from `first`. */
export function beginDraws(seed: f64, first: u32, count: usize): void {
  for (let g: usize = 0; g < count; g++) seedStream(g, seed, first + <u32>g);
  for (let i: usize = 0; i < count * particles; i++) store<u32>(identity + (i << 2), i);
}

export function everyoneAt(g: usize): usize {
  return identity + ((g * particles) << 2);
}

export function shuffleDecks(replicates: usize, count: usize, every: usize): void {
  for (let g: usize = 0; g < replicates; g++) shuffle(g, count, every);
}

/** Wave k holds the k-th batch of every replicate. */
export function drawWaves(replicates: usize, out: usize, waves: usize, size: usize): void {
  const batchBytes = size << 2;
  const waveBytes = replicates * batchBytes;
  for (let g: usize = 0; g < replicates; g++) {
    const own = out + g * batchBytes;
    if (size == 2) drawPairs(g, own, waves, waveBytes);
    else for (let b: usize = 0; b < waves; b++) drawDistinct(g, own + b * waveBytes, size);
  }
}

/** `size` distinct particles for each particle of replicate `g`. */
export function drawEach(g: usize, out: usize, size: usize): void {
  for (let i: usize = 0; i < particles; i++) drawDistinct(g, out + ((i * size) << 2), size);
}

// RBM-r: N/p times in sequence, p distinct particles are drawn and advanced by τ. Conserves momentum.
import { advanceBatches } from '../forces/batches';
import { allocate } from '../memory';
import { drawDistinct, drawPairs } from '../random';
import { batchSize, group, particles } from '../setting';
import { drawn, setDrawnCount } from './lists';

/** With this many replicates, their k-th batches alone fill the lanes. */
const ENOUGH_REPLICATES: usize = 8;

let particleLevels: usize = 0;
let batchLevels: usize = 0;
let levelEnds: usize = 0;
let sorted: usize = 0;

export function allocateLevels(): void {
  const batches = group * (particles / batchSize + 1);
  particleLevels = allocate((group * particles) << 2);
  batchLevels = allocate(batches << 2);
  levelEnds = allocate((batches + 2) << 2);
  sorted = allocate((batches * batchSize) << 2);
}

function entry(list: usize, k: usize): usize {
  return load<u32>(list + (k << 2));
}
function setEntry(list: usize, k: usize, value: usize): void {
  store<u32>(list + (k << 2), value);
}

/**
 * Advances a sequence of batches level by level. A batch's level is one more than that of any earlier
 * batch it shares a particle with, so each particle keeps its own order and a level is disjoint.
 */
function advanceByLevel(count: usize, replicates: usize): void {
  const p = batchSize;
  memory.fill(particleLevels, 0, (replicates * particles) << 2);
  memory.fill(levelEnds, 0, (count + 2) << 2);
  let levels: usize = 0;
  for (let b: usize = 0; b < count; b++) {
    let level: usize = 0;
    for (let k = b * p; k < (b + 1) * p; k++) level = max(level, entry(particleLevels, entry(drawn, k)));
    for (let k = b * p; k < (b + 1) * p; k++) setEntry(particleLevels, entry(drawn, k), level + 1);
    setEntry(batchLevels, b, level);
    setEntry(levelEnds, level + 1, entry(levelEnds, level + 1) + 1);
    levels = max(levels, level + 1);
  }
  for (let level: usize = 1; level < levels; level++)
    setEntry(levelEnds, level, entry(levelEnds, level) + entry(levelEnds, level - 1));
  for (let b: usize = 0; b < count; b++) {
    const level = entry(batchLevels, b);
    const place = entry(levelEnds, level);
    setEntry(levelEnds, level, place + 1);
    for (let k: usize = 0; k < p; k++) setEntry(sorted, place * p + k, entry(drawn, b * p + k));
  }
  for (let level: usize = 0, from: usize = 0; level < levels; from = entry(levelEnds, level++)) {
    advanceBatches(sorted + ((from * p) << 2), entry(levelEnds, level) - from, p);
  }
}

/** After k periods ⌊kN/p⌋ batches are done. `period` counts from 0. */
export function rbmRPeriod(replicates: usize, period: u32): void {
  const n = <u64>particles,
    p = <u64>batchSize;
  const count = <usize>(((<u64>period + 1) * n) / p - (<u64>period * n) / p);
  const batchBytes = batchSize << 2;
  const waveBytes = replicates * batchBytes;
  for (let g: usize = 0; g < replicates; g++) {
    const out = drawn + g * batchBytes;
    if (batchSize == 2) drawPairs(g, out, count, waveBytes);
    else for (let b: usize = 0; b < count; b++) drawDistinct(g, out + b * waveBytes, batchSize);
  }
  setDrawnCount(count * replicates * batchSize);
  if (replicates < ENOUGH_REPLICATES) advanceByLevel(count * replicates, replicates);
  else for (let b: usize = 0; b < count; b++) advanceBatches(drawn + b * waveBytes, replicates, batchSize);
}

// The fast sum's check of itself: the direct sum for a few particles from across the tree.
import { allocate } from '../../../machine/wasm/memory';
import { dimension, particles } from '../../../machine/wasm/system';
import { share } from '../../../machine/wasm/team';
import { add, both, get, getBoth, high, low, mul, sub, total } from '../../../machine/wasm/vector';
import { columnBytes } from '../forces/columns';
import { rowWeights } from '../forces/direct';
import { BLOCK, weights } from '../psi/block';
import { order } from './tree';

const SAMPLES: usize = 4;

/** Of the largest acceleration. A third of what is promised, since only a sample is seen. */
const TOLERANCE = 3e-11;

/** Of Σψ·|V − V̄|: where separate flocks have each aligned, the sum is nothing but this rounding. */
const ROUNDING = 2e-14;

let excesses: usize = 0;

export function allocateCheck(): void {
  excesses = allocate(SAMPLES << 3);
}

function sampleJob(sample: usize, x: usize, v: usize, a: usize, mean: usize, _e: usize): void {
  const column = columnBytes(particles);
  const i = (<usize>load<u32>(order + (((sample * (particles - 1)) / (SAMPLES - 1)) << 2))) << 3;
  const second = (dimension - 1) * column;
  const ownV = getBoth(v + i),
    ownU = getBoth(v + second + i);
  let sumV = 0.0,
    sumU = 0.0,
    weight = 0.0;
  for (let from: usize = 0; from < column; from += BLOCK << 3) {
    const bytes = min(BLOCK << 3, column - from);
    rowWeights(x + i, x + from, column, bytes);
    const w = weights,
      vj = v + from,
      uj = vj + second;
    const last = load<f64>(w + bytes - 8);
    if (particles & 1 && from + bytes == column) store<f64>(w + bytes - 8, 0);
    let blockV = both(0),
      blockU = both(0),
      blockWeight = both(0);
    for (let k: usize = 0; k < bytes; k += 16) {
      blockV = add(blockV, mul(get(w + k), sub(get(vj + k), ownV)));
      blockU = add(blockU, mul(get(w + k), sub(get(uj + k), ownU)));
      blockWeight = add(blockWeight, get(w + k));
    }
    store<f64>(w + bytes - 8, last);
    sumV += total(blockV);
    sumU += total(blockU);
    weight += total(blockWeight);
  }
  const error = max(abs(sumV - load<f64>(a + i)), abs(sumU - load<f64>(a + second + i)));
  const speed = max(abs(low(ownV) - load<f64>(mean)), abs(low(ownU) - load<f64>(mean + ((dimension - 1) << 3))));
  store<f64>(excesses + (sample << 3), error - ROUNDING * weight * speed);
}

export function passesCheck(x: usize, v: usize, a: usize, mean: usize): bool {
  share(sampleJob, SAMPLES, x, v, a, mean);
  let largest = both(0);
  for (let k: usize = 0; k < columnBytes(particles) * dimension; k += 16)
    largest = f64x2.pmax(largest, f64x2.abs(get(a + k)));
  for (let k: usize = 0; k < SAMPLES << 3; k += 8) {
    if (load<f64>(excesses + k) > TOLERANCE * max(low(largest), high(largest))) return false;
  }
  return true;
}

// The theorems are about the exact flow. This is how far an integrator's steps may stand in for it.
import type { CommonParameters } from '../../case/parameters';
import { isFull } from '../../methods';

type Integrator = CommonParameters['integrator'];

/** What one step multiplies a deviation by that the exact flow multiplies by e^(−z). */
export function amplification(integrator: Integrator, z: number): number {
  return integrator === 'euler' ? 1 - z : 1 - z * (1 - (z / 2) * (1 - (z / 3) * (1 - z / 4)));
}

/** The largest z that meets a condition which holds from 1 up to some point below 3. */
function limit(holds: (z: number) => boolean): number {
  let [low, high] = [1, 3];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Theorems 1 and 2 use only that a batch's spread falls by 1/(1 + 2z). */
const inBatches = (integrator: Integrator): number =>
  limit((z) => amplification(integrator, z) ** 2 * (1 + 2 * z) <= 1);

/** Euler must keep up with e^(−z). RK4 never does, so its own rate is drawn, for as long as that grows with z. */
const inFull = (integrator: Integrator): number =>
  limit((z) => (integrator === 'euler' ? z - 1 <= Math.exp(-z) : 1 - z * (1 - (z / 2) * (1 - z / 3)) >= 0));

/** The largest κ·ψ_M·dt at which the flocking bound survives. Euler's invariants need it below 1 too. */
export function largestLoad(parameters: CommonParameters): number {
  const { integrator, particles, batchSize } = parameters;
  const [size, z] = isFull(parameters) ? [particles, inFull(integrator)] : [batchSize, inBatches(integrator)];
  return Math.min(integrator === 'euler' ? 1 : Infinity, (z * (size - 1)) / size);
}

/** The rate at which the steps follow e^(−rate·t), where they fall behind it. */
export function steppedRate({ integrator, dt }: CommonParameters, rate: number): number {
  return Math.min(rate, -Math.log(Math.abs(amplification(integrator, rate * dt))) / dt);
}

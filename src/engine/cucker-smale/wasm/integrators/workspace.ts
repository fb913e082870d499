// The flat arrays that an integrator advances. Their layout is the force's business.
import { IntegratorCode } from '../../codes';
import { allocate } from '../../../machine/wasm/memory';
import { integrator } from '../setting';
import { thread, threads } from '../../../machine/wasm/team';

/** Writes Σⱼ ψ (Vⱼ − Vᵢ) to `a`, for the positions `x` and velocities `v`. */
export type Force = (x: usize, v: usize, a: usize) => void;

export let X: usize = 0;
export let V: usize = 0;
export let A: usize = 0;
let arrayBytes: usize = 0;

/** The k-th spare array. RK4 uses four, and the adaptive integrator four more. */
export function spare(k: usize): usize {
  return A + (k + 1) * arrayBytes;
}

/** Helpers only ever take small batches, so they get less room than the leader. */
export function allocateWorkspace(leaderBytes: usize, helperBytes: usize): void {
  const arrays: usize = integrator == IntegratorCode.Euler ? 3 : integrator == IntegratorCode.Rk4 ? 7 : 11;
  const leaderArray = ((leaderBytes + 63) & ~63) + 192;
  const helperArray = ((helperBytes + 63) & ~63) + 192;
  const leader = allocate(arrays * leaderArray);
  const helpers = allocate(arrays * helperArray * (threads - 1));
  arrayBytes = thread == 0 ? leaderArray : helperArray;
  X = thread == 0 ? leader : helpers + arrays * helperArray * (thread - 1);
  V = X + arrayBytes;
  A = V + arrayBytes;
}

// ψ = √ℓ · q^(−1/4) with q = ℓ² + r². The divider is the bottleneck, so it only makes a float32 estimate,
// four at a time, and one cubic step restores float64. Past r = 10¹⁹ the estimate, and so ψ, is 0.
//
// For y ≈ q^(−1/4) and t = q·y⁴, the step is y · 5/32 · ((t − 1.8)² + 5.76). Estimating K·y instead,
// with K⁹ = 5/32 · √ℓ, takes both factors in at no cost.
import { add, both, get, highs, lows, mul, put, square, sub } from '../../../machine/wasm/vector';

/** Read from memory, because V8 would rebuild a literal vector at every use. Threads write the same. */
const CONSTANTS = memory.data(64, 16);

/** Corrections trail the estimates by this many bytes, so the divider and the multipliers work at once. */
const LAG: usize = 192;

export function setPaperLength(length: f64): void {
  const factor = 0.15625 * sqrt(length);
  const k = Math.pow(factor, 1.0 / 9);
  const k4 = k * k * (k * k);
  // The two constants are rounded together, so that their errors do not add up.
  const centre = 1.8 * k4;
  const rest = sqrt(length) / sqrt(sqrt(k4)) - (k4 - centre) * (k4 - centre);
  put(CONSTANTS, both(length * length));
  put(CONSTANTS + 16, f32x4.splat(<f32>k));
  put(CONSTANTS + 32, both(centre));
  put(CONSTANTS + 48, both(rest));
}

/** ℓ², to which r² is added to make q. */
export function lengthSquared(): v128 {
  return get(CONSTANTS);
}

/** The four estimates of two vectors of q. */
export function estimate(first: v128, second: v128): v128 {
  const narrow = lows(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second));
  return f32x4.div(get(CONSTANTS + 16), f32x4.sqrt(f32x4.sqrt(narrow)));
}

/** ψ from q, and its estimates in the low half of `estimates`. */
export function corrected(q: v128, estimates: v128): v128 {
  const y = f64x2.promote_low_f32x4(estimates);
  return mul(y, add(square(sub(mul(q, square(square(y))), get(CONSTANTS + 32))), get(CONSTANTS + 48)));
}

function estimateAt(out: usize, input: usize): void {
  const first = add(lengthSquared(), get(input));
  const second = add(lengthSquared(), get(input + 16));
  put(input, first);
  put(input + 16, second);
  put(out, estimate(first, second));
}

function correctAt(out: usize, input: usize): void {
  const estimates = get(out);
  put(out, corrected(get(input), estimates));
  put(out + 16, corrected(get(input + 16), highs(estimates, estimates)));
}

/** Overwrites `input` with q. */
export function paperKernelBlock(out: usize, input: usize, bytes: usize): void {
  const end = (bytes + 31) & ~31;
  const lag = min(LAG, end);
  let k: usize = 0;
  for (; k < lag; k += 32) estimateAt(out + k, input + k);
  for (k = 0; k + lag < end; k += 32) {
    estimateAt(out + k + LAG, input + k + LAG);
    correctAt(out + k, input + k);
  }
  for (; k < end; k += 32) correctAt(out + k, input + k);
}

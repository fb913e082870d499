// The `exact` reference: RK4 with step doubling and extrapolation, order 5, to well within 1e-10.
import { rk4Step } from './rk4';
import { Force, V, X, spare } from './workspace';

/** The error allowed in one step, relative to the largest value when that is below 1. */
const TOLERANCE = 1e-12;

/** No step can be asked to be better than a few roundings. */
const ROUNDING = 2e-15;

/** The next step to try. It carries over between periods. */
let proposal: f64 = Infinity;

export function resetAdaptive(): void {
  proposal = Infinity;
}

/** Improves `fine` by its distance from `coarse`, and returns that error over the one allowed. */
function extrapolate(fine: usize, coarse: usize, bytes: usize): f64 {
  let error = 0.0;
  let size = f64.MIN_NORMAL_VALUE;
  for (let k: usize = 0; k < bytes; k += 8) {
    const value = load<f64>(fine + k);
    const correction = (value - load<f64>(coarse + k)) / 15;
    store<f64>(fine + k, value + correction);
    error = max(error, abs(correction));
    size = max(size, abs(value));
  }
  return error / max(TOLERANCE * min(size, 1), ROUNDING * size);
}

function copyState(toX: usize, toV: usize, fromX: usize, fromV: usize, bytes: usize): void {
  memory.copy(toX, fromX, bytes);
  memory.copy(toV, fromV, bytes);
}

export function adaptiveSteps(force: Force, strength: f64, duration: f64, bytes: usize): void {
  for (let left = duration; left > 0;) {
    const h = left / max(1, ceil(left / proposal));
    copyState(spare(4), spare(5), X, V, bytes);
    rk4Step(force, strength, h, bytes);
    copyState(spare(6), spare(7), X, V, bytes);
    copyState(X, V, spare(4), spare(5), bytes);
    rk4Step(force, strength, h / 2, bytes);
    rk4Step(force, strength, h / 2, bytes);
    const error = max(extrapolate(X, spare(6), bytes), extrapolate(V, spare(7), bytes));
    const shortest = h < duration * 1e-13;
    if (isNaN(error) && shortest) return;
    proposal = h * (isNaN(error) ? 0.2 : min(3, max(0.2, 0.85 / sqrt(sqrt(error)))));
    if (error <= 1 || shortest) left -= h;
    else copyState(X, V, spare(4), spare(5), bytes);
    proposal = max(proposal, duration * 5e-14);
  }
}

// Forward Euler, order 1. X and V are updated together from the old values.
import { addScaled } from '../../../machine/wasm/vector';
import { A, Force, V, X } from './workspace';

export function eulerStep(force: Force, strength: f64, h: f64, bytes: usize): void {
  force(X, V, A);
  addScaled(X, X, h, V, bytes);
  addScaled(V, V, h * strength, A, bytes);
}

// The classical Runge–Kutta method, order 4.
import { addScaled } from '../../../machine/wasm/vector';
import { A, Force, V, X, spare } from './workspace';

export function rk4Step(force: Force, strength: f64, h: f64, bytes: usize): void {
  const stageX = spare(0);
  const stageV = spare(1);
  const slopeX = spare(2);
  const slopeV = spare(3);
  force(X, V, A);
  memory.copy(slopeX, V, bytes);
  memory.copy(slopeV, A, bytes);
  for (let stage = 1; stage < 4; stage++) {
    const reach = stage == 3 ? h : h / 2;
    const weight = stage == 3 ? 1.0 : 2.0;
    addScaled(stageX, X, reach, stage == 1 ? V : stageV, bytes);
    addScaled(stageV, V, reach * strength, A, bytes);
    force(stageX, stageV, A);
    addScaled(slopeX, slopeX, weight, stageV, bytes);
    addScaled(slopeV, slopeV, weight, A, bytes);
  }
  addScaled(X, X, h / 6, slopeX, bytes);
  addScaled(V, V, (h / 6) * strength, slopeV, bytes);
}

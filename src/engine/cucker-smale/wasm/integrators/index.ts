import { IntegratorCode } from '../../codes';
import { coupling, dt, integrator, substeps } from '../setting';
import { adaptiveSteps } from './adaptive';
import { eulerStep } from './euler';
import { rk4Step } from './rk4';
import { Force } from './workspace';

/** Advances the workspace by one period, each particle feeling `partners` others. */
export function integrate(force: Force, partners: usize, bytes: usize): void {
  const strength = coupling / <f64>partners;
  if (integrator == IntegratorCode.Adaptive) {
    adaptiveSteps(force, strength, dt * substeps, bytes);
    return;
  }
  for (let step = 0; step < substeps; step++) {
    if (integrator == IntegratorCode.Euler) eulerStep(force, strength, dt, bytes);
    else rk4Step(force, strength, dt, bytes);
  }
}

// The parameters of the case being run. Each thread has its own copy.

export let batchSize: usize = 0;
export let coupling: f64 = 0;
export let dt: f64 = 0;
export let substeps: i32 = 0;
export let integrator: i32 = 0;

export function setFlock(kappa: f64, p: usize, integratorCode: i32, step: f64, steps: i32): void {
  coupling = kappa;
  batchSize = p;
  integrator = integratorCode;
  dt = step;
  substeps = steps;
}

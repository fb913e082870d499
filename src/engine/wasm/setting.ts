// The parameters of the case being run. Each thread has its own copy.

export let particles: usize = 0;
export let dimension: usize = 0;
export let batchSize: usize = 0;
export let coupling: f64 = 0;
export let dt: f64 = 0;
export let substeps: i32 = 0;
export let method: i32 = 0;
export let integrator: i32 = 0;

/** How many replicates advance side by side. They lie one after another in `state`. */
export let group: usize = 0;

/** A particle is `dimension` vectors (x, v), so one operation serves a position and a velocity. */
export let state: usize = 0;
export let particleBytes: usize = 0;

export function setSystem(n: usize, d: usize, kappa: f64): void {
  particles = n;
  dimension = d;
  particleBytes = d << 4;
  coupling = kappa;
}

export function setMethod(code: i32, p: usize, integratorCode: i32, step: f64, steps: i32): void {
  method = code;
  batchSize = p;
  integrator = integratorCode;
  dt = step;
  substeps = steps;
}

export function setState(at: usize, replicates: usize): void {
  state = at;
  group = replicates;
}

/** The address of the particle that entry `k` of a list of members names. */
export function member(list: usize, k: usize): usize {
  return state + load<u32>(list + (k << 2)) * particleBytes;
}

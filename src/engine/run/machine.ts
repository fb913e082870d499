// One instance of the vector code, set up for one case at a time.
import { IntegratorCode } from '../codes';
import { recordsOf, referenceNeed, substepsOf, type Parameters } from '../design/parameters';
import { wasmBase64 } from '../generated/wasm';
import { compileKernel } from '../kernels';
import { METHODS } from '../methods';
import { OBSERVABLES } from '../observables';
import { emptyState, type State } from '../state';

/** The exports of `wasm/index.ts`. Addresses come back signed. */
interface Exports {
  releaseAll(): void;
  setTeam(threads: number, thread: number): void;
  setSystem(particles: number, dimension: number, coupling: number): void;
  setMethod(method: number, batchSize: number, integrator: number, dt: number, substeps: number): void;
  allocateProgram(slots: number, instructions: number, result: number): void;
  setConstant(slot: number, value: number): void;
  addInstruction(operation: number, out: number, a: number, b: number): void;
  allocateRun(group: number): void;
  allocateRecords(columns: number, records: number): void;
  allocateErrors(hasReference: number, pathFrames: number): void;
  allocateFastSum(length: number, opening: number): void;
  begin(seed: number, firstReplicate: number, count: number): void;
  run(periods: number, recordEvery: number): void;
  advanceTo(period: number): void;
  advanceBatches(list: number, count: number, size: number): void;
  record(replicate: number, index: number): number;
  psi(bytes: number): void;
  below(bound: number): number;
  help(ticket: number): void;
  dismiss(ticket: number): void;
  stateAt(): number;
  seriesAt(): number;
  failuresAt(): number;
  columnCodesAt(): number;
  referenceAt(): number;
  pathAt(): number;
  drawnAt(): number;
  drawnLength(): number;
  squaresAt(): number;
  weightsAt(): number;
  fastSumFallbacks(): number;
}

/** A place in a team of threads that share one memory. Thread 0 leads. */
export interface Seat {
  threads: number;
  thread: number;
}

export interface Setting {
  parameters: Parameters;
  /** Replicates side by side. */
  group: number;
  /** Solves to 1e-10 in place of the case's integrator. */
  exact?: boolean;
}

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(wasmBase64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new WebAssembly.Module(bytes);
}

export function createMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 16, maximum: 65536, shared: true });
}

function thrower(message: string): () => never {
  return () => {
    throw new Error(message);
  };
}

export class Machine {
  readonly wasm: Exports;
  beforeRecord: (index: number, period: number) => void = () => {};
  private particles = 0;
  private dimension = 0;

  constructor(
    private readonly memory = createMemory(),
    private readonly seat: Seat = { threads: 1, thread: 0 },
  ) {
    compiled ??= compile();
    this.wasm = new WebAssembly.Instance(compiled, {
      env: { memory },
      index: { beforeRecord: (index: number, period: number) => this.beforeRecord(index, period) },
      memory: { outOfMemory: thrower('The run does not fit in memory. Reduce particles or dimension.') },
      errors: { clockPastReference: thrower("A particle's clock passed the end of the reference.") },
    }).exports as unknown as Exports;
  }

  configure({ parameters, group, exact }: Setting): void {
    const { wasm } = this;
    const { particles, dimension, model, method, batchSize, integrator, smoothness, observables } = parameters;
    this.particles = particles;
    this.dimension = dimension;
    wasm.releaseAll();
    wasm.setTeam(this.seat.threads, this.seat.thread);
    wasm.setSystem(particles, dimension, model.coupling);
    if (exact) wasm.setMethod(METHODS[method].code, batchSize, IntegratorCode.Adaptive, parameters.tau, 1);
    else
      wasm.setMethod(
        METHODS[method].code,
        batchSize,
        integrator === 'rk4' ? IntegratorCode.Rk4 : IntegratorCode.Euler,
        parameters.dt,
        substepsOf(parameters),
      );

    const program = compileKernel(model.kernel);
    wasm.allocateProgram(program.slots, program.instructions.length, program.result);
    for (const [slot, value] of program.constants) wasm.setConstant(slot, value);
    for (const instruction of program.instructions) wasm.addInstruction(...instruction);

    const need = referenceNeed(parameters);
    wasm.allocateRun(group);
    wasm.allocateRecords(observables.length, recordsOf(parameters));
    wasm.allocateErrors(Number(need !== undefined), need?.clocks ? need.frames : 0);
    wasm.allocateFastSum(smoothness?.length ?? 0, smoothness?.opening ?? 0);
    this.integers(wasm.columnCodesAt(), observables.length).set(observables.map((name) => OBSERVABLES[name].code));
  }

  doubles(at: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, at >>> 0, length);
  }

  integers(at: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, at >>> 0, length);
  }

  /** Replicate `g` as the vector code keeps it: x and v of each component, side by side. */
  replicate(g: number): Float64Array {
    const length = 2 * this.particles * this.dimension;
    return this.doubles((this.wasm.stateAt() >>> 0) + 8 * g * length, length);
  }

  writeState(g: number, { x, v }: State): void {
    interleave(this.replicate(g), x, v);
  }

  readState(into = emptyState(this.particles, this.dimension)): State {
    const z = this.replicate(0);
    const { x, v } = into;
    for (let k = 0; k < v.length; k++) v[k] = z[2 * k + 1];
    for (let k = 0; k < x.length; k++) x[k] = z[2 * k];
    return into;
  }
}

/** `x` may be empty, when no observable reads it. */
export function interleave(z: Float64Array, x: Float64Array, v: Float64Array): void {
  for (let k = 0; k < v.length; k++) z[2 * k + 1] = v[k];
  for (let k = 0; k < x.length; k++) z[2 * k] = x[k];
}

// The hand-tuned dynamics. Its loops are in `wasm/`, and their bits are released.
import { rowsAt, type Solver, type Stage } from '../case/model';
import { substepsOf } from '../case/parameters';
import { writeFields, type FieldPlace, type Layout } from '../machine/layout';
import { methodOf } from '../methods';
import { IntegratorCode } from './codes';
import { drawFlock } from './initial';
import { compileKernel } from './kernels';
import type { CuckerSmaleParameters } from './parameters';

interface Code {
  setFlock(coupling: number, batchSize: number, integrator: number, dt: number, substeps: number): void;
  allocateProgram(slots: number, instructions: number, result: number): void;
  setConstant(slot: number, value: number): void;
  addInstruction(operation: number, out: number, a: number, b: number): void;
  allocateBatches(largest: number): void;
  allocateFastSum(length: number, opening: number): void;
  resetAdaptive(): void;
  advanceInColumns(list: number, size: number): void;
  advanceBatches(list: number, count: number, size: number, waves: number): void;
  advanceOnGraph(everyone: number, partners: number): void;
}

/** A particle is d vectors (x, v), so that one operation serves a position and a velocity. */
export function flockLayout(dimension: number): Layout {
  const place = (offset: number): FieldPlace => ({ offset, step: 2, width: dimension, period: 0 });
  return { stride: 2 * dimension, places: { x: place(0), v: place(1) } };
}

export function flockPlacer(parameters: CuckerSmaleParameters, stage: Stage): Solver['place'] {
  return (g, replicate, given) =>
    writeFields(rowsAt(stage, g), flockLayout(parameters.dimension), given?.fields ?? drawFlock(parameters, replicate));
}

export function flockSolver(parameters: CuckerSmaleParameters, stage: Stage): Solver {
  const { model, particles, batchSize, integrator, tau, dt, smoothness } = parameters;
  const wasm = stage.machine.code<Code>();
  const stepping = integrator === 'rk4' ? IntegratorCode.Rk4 : IntegratorCode.Euler;
  if (stage.exact) wasm.setFlock(model.coupling, batchSize, IntegratorCode.Adaptive, tau, 1);
  else wasm.setFlock(model.coupling, batchSize, stepping, dt, substepsOf(parameters));

  const program = compileKernel(model.kernel);
  wasm.allocateProgram(program.slots, program.instructions.length, program.result);
  for (const [slot, value] of program.constants) wasm.setConstant(slot, value);
  for (const instruction of program.instructions) wasm.addInstruction(...instruction);
  wasm.allocateBatches(methodOf(parameters).partners === 'batch' ? batchSize + 1 : particles);
  wasm.allocateFastSum(smoothness?.length ?? 0, smoothness?.opening ?? 0);

  return {
    place: flockPlacer(parameters, stage),
    begin: wasm.resetAdaptive,
    advanceAll: (g) => wasm.advanceInColumns(stage.everyone(g), particles),
    advanceBatches: wasm.advanceBatches,
    advanceOnGraph: (g, partners) => wasm.advanceOnGraph(stage.everyone(g), partners),
  };
}

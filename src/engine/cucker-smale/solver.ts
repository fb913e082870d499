// The hand-tuned dynamics. Its loops are in `wasm/`, and their bits are released.
import { isGuarded } from '../base/stream';
import { rowsAt, type Solver, type Stage } from '../case/model';
import { substepsOf } from '../case/parameters';
import type { Steppable } from '../exact/adaptive';
import { Guarded } from '../exact/guarded';
import { Encloser, samplesSuffice } from '../language/enclosure';
import type { Expression } from '../language/formula';
import { writeFields, type FieldPlace, type Layout } from '../machine/layout';
import type { Machine } from '../machine/machine';
import { methodOf } from '../methods';
import { IntegratorCode } from './codes';
import { drawFlock } from './initial';
import { compileKernel, expressionOf } from './kernels';
import type { CuckerSmaleParameters } from './parameters';

/** A particle is d vectors (x, v), so that one operation serves a position and a velocity. */
export function flockLayout(dimension: number): Layout {
  const place = (offset: number): FieldPlace => ({
    offset,
    step: 2,
    width: dimension,
    periods: new Array<number>(dimension).fill(0),
  });
  return { stride: 2 * dimension, places: { x: place(0), v: place(1) } };
}

export function flockPlacer(parameters: CuckerSmaleParameters, stage: Stage): Solver['place'] {
  return (g, replicate, given) =>
    writeFields(rowsAt(stage, g), flockLayout(parameters.dimension), given?.fields ?? drawFlock(parameters, replicate));
}

/** What may lie between a table's samples, as a share of its value. */
const UNSEEN = 5e-14;

/** The job by which the vector code asks whether a piece's samples have seen all of it. If not, its value becomes NaN. */
function tableBounds(machine: Machine, tables: Expression[]): number {
  const formulas = tables.map((formula) => new Encloser(formula));
  return machine.callback((at) => {
    const piece = machine.doubles(at, 4);
    const [table, from, to, value] = piece;
    if (!samplesSuffice(formulas[table], from, to, UNSEEN * Math.abs(value))) piece[3] = NaN;
  });
}

/** The full system by the vector code's own adaptive steps, under a guard. */
function guardedFlock(
  parameters: CuckerSmaleParameters,
  stage: Stage,
): Pick<Solver, 'begin' | 'beginPeriod' | 'advanceAll' | 'doubt'> {
  const { model, particles, dimension, batchSize, tau, dt } = parameters;
  const wasm = stage.machine.code;
  const advance = (integrator: IntegratorCode, duration: number): void => {
    wasm.setFlock(model.coupling, batchSize, integrator, duration, 1);
    wasm.advanceInColumns(stage.everyone(0), particles);
  };
  const { stride, places } = flockLayout(dimension);
  const system: Steppable = {
    rows: rowsAt(stage, 0),
    stride,
    moving: [places.x, places.v],
    step: (_t, h) => advance(IntegratorCode.Rk4, h),
    wrap() {},
  };
  const unguarded = {
    reset: wasm.resetAdaptive,
    advance(): boolean {
      advance(IntegratorCode.Adaptive, tau);
      return true;
    },
  };
  const features = { ofDistance: [{ place: places.x, formulas: [expressionOf(model.kernel)] }], ofTime: [] };
  const guarded = new Guarded(system, unguarded, features, dt);
  let start = 0;
  return {
    begin: () => guarded.reset(),
    beginPeriod: (period) => void (start = period * tau),
    advanceAll: () => void guarded.advance(start, tau),
    doubt: () => guarded.doubt(),
  };
}

export function flockSolver(parameters: CuckerSmaleParameters, stage: Stage): Solver {
  const { model, particles, batchSize, integrator, tau, dt, smoothness } = parameters;
  const wasm = stage.machine.code;
  const stepping = integrator === 'rk4' ? IntegratorCode.Rk4 : IntegratorCode.Euler;
  if (stage.exact) wasm.setFlock(model.coupling, batchSize, IntegratorCode.Adaptive, tau, 1);
  else wasm.setFlock(model.coupling, batchSize, stepping, dt, substepsOf(parameters));

  const program = compileKernel(model.kernel);
  wasm.allocateProgram(program.slots, program.instructions.length, program.result);
  for (const [slot, value] of program.constants) wasm.setConstant(slot, value);
  for (const instruction of program.instructions) wasm.addInstruction(...instruction);
  if (isGuarded(stage.stream)) wasm.boundTables(tableBounds(stage.machine, program.tables));
  wasm.allocateBatches(methodOf(parameters).partners === 'batch' ? batchSize + 1 : particles);
  wasm.allocateFastSum(smoothness?.length ?? 0, smoothness?.opening ?? 0);

  return {
    place: flockPlacer(parameters, stage),
    begin: wasm.resetAdaptive,
    advanceAll: (g) => wasm.advanceInColumns(stage.everyone(g), particles),
    advanceBatches: wasm.advanceBatches,
    advanceOnGraph: (g, partners) => wasm.advanceOnGraph(stage.everyone(g), partners),
    ...(stage.exact && isGuarded(stage.stream) && stage.machine.place.thread === 0 && guardedFlock(parameters, stage)),
  };
}

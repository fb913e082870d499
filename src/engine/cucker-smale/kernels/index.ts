import { quote, refuse } from '../../base/errors';
import { rounded } from '../../base/text';
import { combine, evaluate, type Expression } from '../../language/formula';
import { Operation } from '../codes';
import { constant } from './constant';
import { cutoff } from './cutoff';
import { exponential } from './exponential';
import { expression } from './expression';
import { gaussian } from './gaussian';
import { power } from './power';
import { ProgramBuilder, type KernelProgram } from './program';
import { KERNEL_DEFAULTS, type KernelValues } from './types';

export const KERNELS = { power, constant, exponential, gaussian, cutoff, expression };

export interface Kernel extends Partial<KernelValues> {
  type: keyof typeof KERNELS;
  floor?: number;
}

export type Psi = (r: number) => number;

/** The kernel with the keys that its type reads, defaults written out, and no others. */
export function completeKernel(kernel: Kernel): Kernel {
  const values = Object.fromEntries(KERNELS[kernel.type].keys.map((key) => [key, kernel[key] ?? KERNEL_DEFAULTS[key]]));
  return { type: kernel.type, ...values, ...(kernel.floor !== undefined && { floor: kernel.floor }) };
}

export function expressionOf(kernel: Kernel): Expression {
  const tree = KERNELS[kernel.type].expression({ ...KERNEL_DEFAULTS, ...kernel });
  return kernel.floor === undefined ? tree : combine(tree, 'max', kernel.floor);
}

export function psiOf(kernel: Kernel): Psi {
  const tree = expressionOf(kernel);
  return (r) => evaluate(tree, r);
}

export function compileKernel(kernel: Kernel): KernelProgram {
  const type = KERNELS[kernel.type];
  const values = { ...KERNEL_DEFAULTS, ...kernel };
  const program = new ProgramBuilder();
  const slot = type.compile?.(values, program) ?? program.value(type.expression(values));
  if (kernel.floor !== undefined) return program.finish(program.emit(Operation.Max, slot, program.value(kernel.floor)));
  // Sampling cannot see every r, so a formula is also watched while it runs.
  return program.finish(kernel.type === 'expression' ? program.emit(Operation.RefuseNegative, slot) : slot);
}

/** Distances at which a kernel is examined: 0, round numbers to 20, and 10⁻⁹ to 10⁹ in steps of 2%. */
export const SAMPLE_DISTANCES: readonly number[] = [
  ...Array.from({ length: 401 }, (_, k) => k / 20),
  ...Array.from({ length: 2160 }, (_, k) => 10 ** ((k + 0.5) / 120 - 9)),
].sort((a, b) => a - b);

export function checkKernel(kernel: Kernel): void {
  if (kernel.type !== 'expression') return;
  const psi = psiOf(kernel);
  const r = SAMPLE_DISTANCES.find((distance) => !(psi(distance) >= 0 && psi(distance) < Infinity));
  if (r === undefined) return;
  const advice =
    psi(r) < 0
      ? 'It must never be negative: use max(…, 0) or set model.kernel.floor.'
      : 'It must be finite for every r ≥ 0.';
  const value = Number.isNaN(psi(r)) ? 'not a number' : psi(r) === -Infinity ? '−∞' : rounded(psi(r));
  refuse('model.kernel.formula', `${quote(kernel.formula)} is ${value} at r = ${rounded(r)}. ${advice}`);
}

import type { ProgramBuilder } from './program';
import type { Expression } from '../../language/formula';

export interface KernelValues {
  beta: number;
  length: number;
  value: number;
  formula: string;
}

export const KERNEL_DEFAULTS: KernelValues = { beta: 0.25, length: 1, value: 1, formula: '1/(1+r^2)^0.25' };

export interface KernelType {
  /** The keys of `model.kernel` that it reads, besides `floor`. */
  keys: (keyof KernelValues)[];
  /** ψ(r) in TeX. */
  tex: string;
  /** ψ(r) in the model language, with its keys as parameters. */
  text(values: KernelValues): string;
  expression(values: KernelValues): Expression;
  /** Its own instructions, where the expression's would not do. Returns the slot of ψ. */
  compile?(values: KernelValues, program: ProgramBuilder): number | undefined;
}

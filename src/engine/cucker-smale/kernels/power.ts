import { combine } from '../../language/formula';
import type { KernelType } from './types';

export const power: KernelType = {
  keys: ['beta', 'length'],
  tex: String.raw`\bigl(1 + (r/\ell)^2\bigr)^{-\beta}`,
  text: () => '(1 + (r / length)^2)^(-beta)',
  expression: ({ beta, length }) =>
    combine(combine(1, '+', combine(1 / (length * length), '*', combine('r', '^', 2))), '^', -beta),
  // Its own loop estimates ψ in float32, whose range a far-fetched length would leave.
  compile: ({ beta, length }, program) =>
    beta === 0.25 && length >= 1e-6 && length <= 1e3 ? program.paperKernel(length) : undefined,
};

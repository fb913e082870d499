import { call, combine } from '../../language/formula';
import type { KernelType } from './types';

export const gaussian: KernelType = {
  keys: ['length'],
  tex: String.raw`e^{-(r/\ell)^2}`,
  text: () => 'exp(-(r / length)^2)',
  expression: ({ length }) => call('exp', combine(-1 / (length * length), '*', combine('r', '^', 2))),
};

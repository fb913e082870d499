import { combine } from '../../language/formula';
import type { KernelType } from './types';

export const cutoff: KernelType = {
  keys: ['length'],
  tex: String.raw`\mathbf{1}_{r < \ell}`,
  text: () => 'r < length',
  expression: ({ length }) => combine('r', '<', length),
};

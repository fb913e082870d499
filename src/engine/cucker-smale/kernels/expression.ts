import { parseFormula } from '../../language/parse';
import type { KernelType } from './types';

export const expression: KernelType = {
  keys: ['formula'],
  tex: String.raw`\text{your formula}`,
  expression: ({ formula }) => parseFormula(formula),
};

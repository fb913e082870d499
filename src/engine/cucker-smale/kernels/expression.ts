import { parseFormula } from '../../language/parse-formula';
import type { KernelType } from './types';

export const expression: KernelType = {
  keys: ['formula'],
  tex: String.raw`\text{your formula}`,
  expression: ({ formula }) => parseFormula(formula),
};

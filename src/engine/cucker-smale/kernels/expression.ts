import { formulaText } from '../../language/formula';
import { parseFormula } from '../../language/parse-formula';
import type { KernelType } from './types';

export const expression: KernelType = {
  keys: ['formula'],
  tex: String.raw`\text{your formula}`,
  text: ({ formula }) => formulaText(parseFormula(formula)),
  expression: ({ formula }) => parseFormula(formula),
};

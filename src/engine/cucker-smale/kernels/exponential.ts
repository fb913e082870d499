import { call, combine } from '../../language/formula';
import type { KernelType } from './types';

export const exponential: KernelType = {
  keys: ['length'],
  tex: String.raw`e^{-r/\ell}`,
  text: () => 'exp(-r / length)',
  expression: ({ length }) => call('exp', combine(-1 / length, '*', 'r')),
};

import type { KernelType } from './types';

export const constant: KernelType = {
  keys: ['value'],
  tex: String.raw`\text{constant}`,
  text: () => 'value',
  expression: ({ value }) => value,
};

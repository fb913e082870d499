import type { FieldShape } from '../base/state';
import type { CommonParameters } from '../case/parameters';
import type { InitialDraw } from './initial';
import type { Kernel } from './kernels';
import type { Smoothness } from './kernels/smoothness';

export interface CuckerSmaleParameters extends CommonParameters {
  model: { coupling: number; kernel: Kernel };
  initial: CommonParameters['initial'] & InitialDraw;
  /** The way that was chosen. */
  summation: 'direct' | 'fast';
  /** The fast sum's box sizes, kept so that a replay makes the same boxes. */
  smoothness?: Smoothness;
}

export const FLOCK_FIELDS: readonly FieldShape[] = [
  { name: 'x', vector: true },
  { name: 'v', vector: true },
];

import { refuse } from '../base/errors';
import type { Kernel } from './kernels';
import { findSmoothness, type Smoothness } from './kernels/smoothness';
import type { CuckerSmaleParameters } from './parameters';

/** By dimension, the N from which the fast sum is the quicker. */
const FAST_FROM = [Infinity, 512, 8192];

const found = new Map<string, Smoothness | undefined>();

function smoothnessOf(kernel: Kernel): Smoothness | undefined {
  const key = JSON.stringify(kernel);
  if (!found.has(key)) found.set(key, findSmoothness(kernel));
  return found.get(key);
}

/** Chooses from the case alone, so that the choice is the same on every machine. */
export function chooseSummation<P extends CuckerSmaleParameters>(
  parameters: P,
  asked: 'auto' | 'direct' | 'fast',
  sumsAll: boolean,
): P {
  const { dimension, particles, model } = parameters;
  if (asked === 'fast' && dimension > 2)
    refuse('summation', `"fast" needs dimension 1 or 2, not ${dimension}. Use "auto" or "direct".`);
  if (asked === 'direct' || (asked === 'auto' && !(sumsAll && particles >= (FAST_FROM[dimension] ?? Infinity))))
    return parameters;
  const smoothness = smoothnessOf(model.kernel);
  if (smoothness) return { ...parameters, summation: 'fast', smoothness };
  if (asked === 'fast')
    refuse(
      'summation',
      `"fast" needs a smooth kernel, and this ${model.kernel.type} kernel has a kink or a jump. Use "auto" or "direct".`,
    );
  return parameters;
}

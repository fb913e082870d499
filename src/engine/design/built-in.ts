// The keys of an experiment on the built-in model.
import { quote, refuse } from '../base/errors';
import { KERNELS, type Kernel } from '../cucker-smale/kernels';
import { KERNEL_DEFAULTS, type KernelValues } from '../cucker-smale/kernels/types';
import { sweptKeys } from './grids';
import type { Design } from './schema';
import type { Combination } from './sweep';

/** The kernel with the keys that some case reads. A key that none reads is a mistake, not a no-op. */
export function writtenKernel(design: Design, combinations: Combination[]): Kernel {
  const read = new Set(
    [design, ...combinations]
      .slice(sweptKeys(design).includes('model.kernel.type') ? 1 : 0)
      .flatMap(({ model }) => KERNELS[model.kernel.type].keys),
  );
  const written: Kernel = { ...design.model.kernel };
  for (const key of Object.keys(KERNEL_DEFAULTS) as (keyof KernelValues)[]) {
    const unread = read.has(key)
      ? undefined
      : combinations.find(({ model }) => model.kernel[key] !== undefined)?.model.kernel;
    if (unread)
      refuse(
        `model.kernel.${key}`,
        `${quote(unread[key])} means nothing to the ${unread.type} kernel, which takes ${KERNELS[unread.type].keys.join(', ')} and floor. Remove it, or change the type.`,
      );
    if (read.has(key)) Object.assign(written, { [key]: written[key] ?? KERNEL_DEFAULTS[key] });
  }
  return written;
}

/** Refuses what only typed equations take. */
export function checkBuiltIn({ model }: Combination): void {
  const needs = 'is for typed equations, and this is the built-in Cucker-Smale.';
  if ((model.equations ?? model.file ?? model.name) !== undefined)
    refuse(
      'sweep.model',
      'cannot hold equations, since an experiment has one model. Set model.equations, and make an experiment for each.',
    );
  if (model.networks)
    refuse('model.networks', `${quote(model.networks)} ${needs} Give model.equations, with a line such as network A.`);
  if (model.parameters)
    refuse(
      'model.parameters',
      `${quote(model.parameters)} ${needs} Set model.coupling and model.kernel, or give model.equations.`,
    );
}

import { Random } from '../../base/random';
import type { State } from '../../base/state';
import { normal } from './normal';
import { ring } from './ring';
import { twoFlocks } from './two-flocks';
import { uniform } from './uniform';

export const DISTRIBUTIONS = { uniform, normal, 'two-flocks': twoFlocks, ring };

export interface InitialDraw {
  distribution: keyof typeof DISTRIBUTIONS;
  seed: number;
  positionScale: number;
  velocityScale: number;
  perReplicate: boolean;
}

export function drawFlock(
  { initial, particles, dimension }: { initial: InitialDraw; particles: number; dimension: number },
  replicate: number,
): State['fields'] {
  const [x, v] = [0, 1].map(() => new Float64Array(particles * dimension));
  DISTRIBUTIONS[initial.distribution](
    { dimension, x, v },
    new Random(initial.seed, initial.perReplicate ? replicate : 0),
  );
  for (let c = 0; c < dimension; c++) {
    let sum = 0;
    for (let k = c; k < v.length; k += dimension) sum += v[k];
    const mean = sum / particles;
    for (let k = c; k < v.length; k += dimension) {
      x[k] *= initial.positionScale;
      v[k] = (v[k] - mean) * initial.velocityScale;
    }
  }
  return { x, v };
}

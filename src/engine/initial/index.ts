import type { Parameters } from '../design/parameters';
import { Random } from '../random';
import { emptyState, type State } from '../state';
import { normal } from './normal';
import { ring } from './ring';
import { twoFlocks } from './two-flocks';
import { uniform } from './uniform';

export const DISTRIBUTIONS = { uniform, normal, 'two-flocks': twoFlocks, ring };

export function drawState({ initial, particles, dimension }: Parameters, replicate: number): State {
  const state = emptyState(particles, dimension);
  DISTRIBUTIONS[initial.distribution](state, new Random(initial.seed, initial.perReplicate ? replicate : 0));
  const { x, v } = state;
  for (let c = 0; c < dimension; c++) {
    let sum = 0;
    for (let k = c; k < v.length; k += dimension) sum += v[k];
    const mean = sum / particles;
    for (let k = c; k < v.length; k += dimension) {
      x[k] *= initial.positionScale;
      v[k] = (v[k] - mean) * initial.velocityScale;
    }
  }
  return state;
}

import type { Distribution } from './types';

/** Every component of X and V uniform on [−1, 1]. */
export const uniform: Distribution = ({ x, v }, random) => {
  for (let k = 0; k < x.length; k++) {
    x[k] = random.signed();
    v[k] = random.signed();
  }
};

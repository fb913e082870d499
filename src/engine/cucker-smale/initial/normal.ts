import type { Distribution } from './types';

/** Every component of X and V standard normal. */
export const normal: Distribution = ({ x, v }, random) => {
  for (let k = 0; k < x.length; k++) {
    x[k] = random.normal();
    v[k] = random.normal();
  }
};

import type { Distribution } from './types';

/** Two clouds at ∓1 on the first axis, heading for each other at speed 1, each ±¼ wide in X and V. */
export const twoFlocks: Distribution = ({ dimension, x, v }, random) => {
  for (let k = 0; k < x.length; k++) {
    const side = k % dimension ? 0 : (k / dimension) % 2 ? 1 : -1;
    x[k] = side + random.signed() / 4;
    v[k] = -side + random.signed() / 4;
  }
};

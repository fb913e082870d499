import type { Distribution } from './types';

/** A mill: uniform on the unit circle in the first two axes, moving along it. d = 1 keeps the first. */
export const ring: Distribution = ({ dimension, x, v }, random) => {
  for (let k = 0; k < x.length; k += dimension) {
    const [a, b, square] = random.disc();
    const radius = Math.sqrt(square);
    x[k] = a / radius;
    v[k] = -b / radius;
    if (dimension === 1) continue;
    x[k + 1] = b / radius;
    v[k + 1] = a / radius;
  }
};

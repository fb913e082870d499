// Means and sums of squared differences, of X in one lane and V in the other.
import { allocate } from '../memory';
import { dimension, particleBytes, particles } from '../setting';
import { share } from '../team';
import { add, both, get, mul, pieces, put, square, sub } from '../vector';

const CHUNK: usize = 1024;

/** (X̄, V̄) for each component, as `measureMoments` last found them. */
export let means: usize = 0;
let partials: usize = 0;

export function allocateMoments(): void {
  means = allocate(particleBytes);
  partials = allocate(pieces(particles, CHUNK) * particleBytes * 2);
}

/** Sums are taken about the first particle, which keeps them accurate when the mean is far from 0. */
function momentJob(chunk: usize, z: usize, _b: usize, _c: usize, _d: usize, _e: usize): void {
  const stride = particleBytes;
  const end = z + min(particles, (chunk + 1) * CHUNK) * stride;
  for (let c: usize = 0; c < stride; c += 16) {
    const origin = get(z + c);
    let sum0 = both(0),
      sum1 = both(0),
      squares0 = both(0),
      squares1 = both(0);
    let at = z + chunk * CHUNK * stride + c;
    for (; at + stride < end; at += stride << 1) {
      const first = sub(get(at), origin);
      const second = sub(get(at + stride), origin);
      sum0 = add(sum0, first);
      sum1 = add(sum1, second);
      squares0 = add(squares0, square(first));
      squares1 = add(squares1, square(second));
    }
    const odd = at < end ? sub(get(at), origin) : both(0);
    const out = partials + ((chunk * stride + c) << 1);
    put(out, add(add(sum0, sum1), odd));
    put(out + 16, add(add(squares0, squares1), square(odd)));
  }
}

/** Returns (ssdX, ssdV) of the replicate at `z`, and fills `means`. */
export function measureMoments(z: usize): v128 {
  const chunks = pieces(particles, CHUNK);
  if (chunks == 1) momentJob(0, z, 0, 0, 0, 0);
  else share(momentJob, chunks, z);
  const n = both(<f64>particles);
  let spread = both(0);
  for (let c: usize = 0; c < dimension << 4; c += 16) {
    let sum = both(0),
      squares = both(0);
    for (let chunk: usize = 0; chunk < chunks; chunk++) {
      const at = partials + ((chunk * particleBytes + c) << 1);
      sum = add(sum, get(at));
      squares = add(squares, get(at + 16));
    }
    const offset = f64x2.div(sum, n);
    put(means + c, add(get(z + c), offset));
    spread = add(spread, sub(squares, mul(sum, offset)));
  }
  return f64x2.div(add(spread, spread), n);
}

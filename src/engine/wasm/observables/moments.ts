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

/** Of one component. Sums are taken about `origin`, which keeps them accurate when the mean is far from 0. */
function sumAbout(origin: v128, from: usize, end: usize, stride: usize, out: usize): void {
  let sum = both(0),
    squares = both(0);
  let at = from;
  for (; at + 3 * stride < end; at += stride << 2) {
    const a = sub(get(at), origin),
      b = sub(get(at + stride), origin);
    const c = sub(get(at + 2 * stride), origin),
      d = sub(get(at + 3 * stride), origin);
    sum = add(sum, add(add(a, b), add(c, d)));
    squares = add(squares, add(add(square(a), square(b)), add(square(c), square(d))));
  }
  for (; at < end; at += stride) {
    sum = add(sum, sub(get(at), origin));
    squares = add(squares, square(sub(get(at), origin)));
  }
  put(out, sum);
  put(out + 16, squares);
}

function momentJob(chunk: usize, z: usize, _b: usize, _c: usize, _d: usize, _e: usize): void {
  const stride = particleBytes;
  const end = z + min(particles, (chunk + 1) * CHUNK) * stride;
  for (let c: usize = 0; c < stride; c += 16)
    sumAbout(get(z + c), z + chunk * CHUNK * stride + c, end, stride, partials + ((chunk * stride + c) << 1));
}

/** Returns (ssdX, ssdV) of the replicate at `z`, and fills `means`. */
export function measureMoments(z: usize): v128 {
  const chunks = pieces(particles, CHUNK);
  if (chunks == 1 && dimension == 1) sumAbout(get(z), z, z + (particles << 4), 16, partials);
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

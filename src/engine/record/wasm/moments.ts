// Means and sums of squared differences of all of a particle's numbers, two at a time.
import { allocate } from '../../machine/wasm/memory';
import { particleBytes, particles } from '../../machine/wasm/system';
import { share } from '../../machine/wasm/team';
import { add, both, get, mul, pieces, put, square, sub } from '../../machine/wasm/vector';
import { endOf, offsetOf, stepOf } from './column';

const CHUNK: usize = 1024;

/** Laid out like a particle, as `measureMoments` last found them: the means, and the squares about those. */
export let means: usize = 0;
let spreads: usize = 0;
let partials: usize = 0;

/** Of a particle, from its start. Noise comes after. */
let fieldBytes: usize = 0;

export function allocateMoments(bytes: usize): void {
  fieldBytes = bytes;
  means = allocate(particleBytes);
  spreads = allocate(particleBytes);
  partials = allocate(pieces(particles, CHUNK) * particleBytes * 2);
}

/** Of one vector. Sums are taken about `origin`, which keeps them accurate when the mean is far from 0. */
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
  for (let c: usize = 0; c < fieldBytes; c += 16)
    sumAbout(get(z + c), z + chunk * CHUNK * stride + c, end, stride, partials + ((chunk * stride + c) << 1));
}

export function measureMoments(z: usize): void {
  const chunks = pieces(particles, CHUNK);
  if (chunks == 1 && fieldBytes <= 16) sumAbout(get(z), z, z + particles * particleBytes, particleBytes, partials);
  else share(momentJob, chunks, z);
  const n = both(<f64>particles);
  for (let c: usize = 0; c < fieldBytes; c += 16) {
    let sum = both(0),
      squares = both(0);
    for (let chunk: usize = 0; chunk < chunks; chunk++) {
      const at = partials + ((chunk * particleBytes + c) << 1);
      sum = add(sum, get(at));
      squares = add(squares, get(at + 16));
    }
    const offset = f64x2.div(sum, n);
    put(means + c, add(get(z + c), offset));
    put(spreads + c, sub(squares, mul(sum, offset)));
  }
}

/** N times the ssd of the column's field. */
export function spreadOf(column: usize): f64 {
  let spread = 0.0;
  for (let c = offsetOf(column), end = endOf(column); c < end; c += stepOf(column)) spread += load<f64>(spreads + c);
  return spread + spread;
}

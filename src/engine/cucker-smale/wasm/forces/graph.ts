// Each particle feels its own list of partners, who need not feel it.
import { dimension, particles } from '../../../machine/wasm/system';
import { share } from '../../../machine/wasm/team';
import { increaseOne, pieces } from '../../../machine/wasm/vector';
import { integrate } from '../integrators';
import { BLOCK, squares, weights } from '../psi/block';
import { psi } from '../psi/program';
import { batchSize } from '../setting';
import { columnBytes, gatherColumns, scatterColumns } from './columns';

const CHUNK: usize = 2048;

let partners: usize = 0;
let firstParticle: usize = 0;

function graphJob(chunk: usize, x: usize, v: usize, a: usize, edges: usize, first: usize): void {
  const degree = batchSize - 1;
  const column = columnBytes(particles);
  const end = min(particles, (chunk + 1) * CHUNK) * degree;
  for (let from = chunk * CHUNK * degree; from < end; from += BLOCK) {
    const count = min(BLOCK, end - from);
    for (let pass = 0; pass < 2; pass++) {
      let i = (from / degree) << 3;
      for (let e: usize = 0, seen = from % degree; e < count; e++) {
        const j = (load<u32>(edges + ((from + e) << 2)) - first) << 3;
        let sum = 0.0;
        for (let c: usize = 0; c < dimension * column; c += column) {
          if (pass == 0) {
            const gap = load<f64>(x + c + j) - load<f64>(x + c + i);
            sum += gap * gap;
          } else {
            increaseOne(a + c + i, load<f64>(weights + (e << 3)) * (load<f64>(v + c + j) - load<f64>(v + c + i)));
          }
        }
        if (pass == 0) store<f64>(squares + (e << 3), sum);
        if (++seen == degree) {
          seen = 0;
          i += 8;
        }
      }
      if (pass == 0) psi(count << 3);
    }
  }
}

function force(x: usize, v: usize, a: usize): void {
  memory.fill(a, 0, columnBytes(particles) * dimension);
  share(graphJob, pieces(particles, CHUNK), x, v, a, partners, firstParticle);
}

/** Advances the replicate that `everyone` lists in order. `edges` holds p − 1 partners for each. */
export function advanceOnGraph(everyone: usize, edges: usize): void {
  partners = edges;
  firstParticle = load<u32>(everyone);
  integrate(force, batchSize - 1, gatherColumns(everyone, particles));
  scatterColumns(everyone, particles);
}

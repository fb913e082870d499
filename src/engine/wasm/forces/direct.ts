// The direct sum over one batch in columns, each pair visited once, in tiles that fit the cache.
import { psi, squares, weights } from '../psi/program';
import { dimension } from '../setting';
import { share } from '../team';
import {
  add,
  both,
  decrease,
  get,
  getBoth,
  increase,
  increaseOne,
  mul,
  pieces,
  put,
  square,
  sub,
  total,
} from '../vector';
import { columnBytes } from './columns';

const TILE: usize = 256;

/** Fills `weights` with ψ between the particle at `xi` and the `bytes` / 8 that start at `xj`. */
export function rowWeights(xi: usize, xj: usize, column: usize, bytes: usize): void {
  const s = squares;
  const p = getBoth(xi);
  if (dimension == 1) {
    for (let k: usize = 0; k < bytes; k += 16) put(s + k, square(sub(get(xj + k), p)));
  } else {
    const q = getBoth(xi + column);
    const yj = xj + column;
    for (let k: usize = 0; k < bytes; k += 16)
      put(s + k, add(square(sub(get(xj + k), p)), square(sub(get(yj + k), q))));
  }
  for (let c: usize = 2; c < dimension; c++) {
    const r = getBoth(xi + c * column);
    const zj = xj + c * column;
    for (let k: usize = 0; k < bytes; k += 16) increase(s + k, square(sub(get(zj + k), r)));
  }
  psi(bytes);
}

function pullOne(vi: usize, vj: usize, toA: usize, bytes: usize): void {
  const w = weights;
  const aj = vj + toA;
  const own = getBoth(vi);
  let sum = both(0);
  for (let k: usize = 0; k < bytes; k += 16) {
    const pull = mul(get(w + k), sub(get(vj + k), own));
    sum = add(sum, pull);
    decrease(aj + k, pull);
  }
  increaseOne(vi + toA, total(sum));
}

/** Two components at once, so that their sums do not wait for each other. */
function pullTwo(vi: usize, vj: usize, toA: usize, column: usize, bytes: usize): void {
  const w = weights;
  const uj = vj + column,
    aj = vj + toA,
    bj = uj + toA;
  const ownV = getBoth(vi),
    ownU = getBoth(vi + column);
  let sumV = both(0),
    sumU = both(0);
  for (let k: usize = 0; k < bytes; k += 16) {
    const weight = get(w + k);
    const pullV = mul(weight, sub(get(vj + k), ownV));
    const pullU = mul(weight, sub(get(uj + k), ownU));
    sumV = add(sumV, pullV);
    sumU = add(sumU, pullU);
    decrease(aj + k, pullV);
    decrease(bj + k, pullU);
  }
  increaseOne(vi + toA, total(sumV));
  increaseOne(vi + column + toA, total(sumU));
}

/** Round r takes the tiles (I, J) with I + J ≡ r, which share no particle. */
function tileJob(rowTile: usize, x: usize, v: usize, a: usize, size: usize, round: usize): void {
  const tiles = pieces(size, TILE);
  const columnTile = (round + tiles - rowTile) % tiles;
  if (columnTile > rowTile) return;
  const toA = a - v;
  const column = columnBytes(size);
  const j = (columnTile * TILE) << 3;
  for (let i = (rowTile * TILE) << 3, end = min(size, (rowTile + 1) * TILE) << 3; i < end; i += 8) {
    // A row of odd length also meets its own particle, whose pull is zero.
    const bytes = min(TILE << 3, i - j);
    rowWeights(x + i, x + j, column, bytes);
    let c: usize = 0;
    for (; c + 1 < dimension; c += 2) pullTwo(v + c * column + i, v + c * column + j, toA, column, bytes);
    if (c < dimension) pullOne(v + c * column + i, v + c * column + j, toA, bytes);
  }
}

export function directSum(x: usize, v: usize, a: usize, size: usize): void {
  memory.fill(a, 0, columnBytes(size) * dimension);
  const tiles = pieces(size, TILE);
  for (let round: usize = 0; round < tiles; round++) share(tileJob, tiles, x, v, a, size, round);
}

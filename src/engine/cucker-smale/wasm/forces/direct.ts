// The direct sum over one batch in columns, each pair visited once, in tiles that fit the cache.
import { dimension } from '../../../machine/wasm/system';
import { share } from '../../../machine/wasm/team';
import {
  D1,
  D2,
  D3,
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
} from '../../../machine/wasm/vector';
import { squares, weights } from '../psi/block';
import { psi } from '../psi/program';
import { accelerationOf, cells, fillComponent, fillPlace, placeIn, pullRow, usesCells } from './cells';
import { columnBytes } from './columns';

const TILE: usize = 256;
const SMALLEST_IN_CELLS: usize = 128;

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

/** Lets particle `i` and the `bytes` / 8 from `j` pull on each other. Both are offsets in a column. */
function pullRun(x: usize, v: usize, toA: usize, column: usize, i: usize, j: usize, bytes: usize): void {
  rowWeights(x + i, x + j, column, bytes);
  let c: usize = 0;
  for (; c + 1 < dimension; c += 2) pullTwo(v + c * column + i, v + c * column + j, toA, column, bytes);
  if (c < dimension) pullOne(v + c * column + i, v + c * column + j, toA, bytes);
}

/** The bytes from `j` that row `i` meets in whole cells of four. */
function bytesInCells(i: usize, j: usize): usize {
  return min(TILE << 3, (i - j) & ~31);
}

/** Puts particle `i` in both lanes of one of the two places after the tile's. */
function rowPlace<D>(x: usize, v: usize, column: usize, i: usize): usize {
  const place = placeIn<D>(cells, TILE / 2 + ((i >> 3) & 1));
  for (let c: usize = 0; c < alignof<D>(); c++)
    fillComponent<D>(place + (c << 5), getBoth(x + c * column + i), getBoth(v + c * column + i));
  return place;
}

function pullCells<D>(x: usize, v: usize, a: usize, column: usize, first: usize, end: usize, j: usize): void {
  const bytes = bytesInCells(end - 8, j);
  for (let k: usize = 0; k < bytes; k += 16) fillPlace<D>(placeIn<D>(cells, k >> 4), x + j + k, v + j + k, column);
  let own = rowPlace<D>(x, v, column, end - 8);
  pullRow<D>(bytes >> 5, 0, own);
  for (let i = end; i > first;) {
    i -= 8;
    const next = i > first ? rowPlace<D>(x, v, column, i - 8) : own;
    pullRow<D>(bytesInCells(i, j) >> 5, own, next);
    for (let c: usize = 0; c < alignof<D>(); c++) increaseOne(a + c * column + i, total(accelerationOf<D>(own, c)));
    own = next;
  }
  for (let c: usize = 0; c < alignof<D>(); c++) {
    for (let k: usize = 0; k < bytes; k += 16)
      increase(a + c * column + j + k, accelerationOf<D>(placeIn<D>(cells, k >> 4), c));
  }
}

/** Round r takes the tiles (I, J) with I + J ≡ r, which share no particle. */
function tileJob(rowTile: usize, x: usize, v: usize, a: usize, size: usize, round: usize): void {
  const tiles = pieces(size, TILE);
  const columnTile = (round + tiles - rowTile) % tiles;
  if (columnTile > rowTile) return;
  const column = columnBytes(size);
  const first = (rowTile * TILE) << 3,
    end = min(size, (rowTile + 1) * TILE) << 3;
  const j = (columnTile * TILE) << 3;
  const inCells = usesCells() && size >= SMALLEST_IN_CELLS;
  if (inCells && dimension == 1) pullCells<D1>(x, v, a, column, first, end, j);
  else if (inCells && dimension == 2) pullCells<D2>(x, v, a, column, first, end, j);
  else if (inCells) pullCells<D3>(x, v, a, column, first, end, j);
  for (let i = first; i < end; i += 8) {
    const done = inCells ? bytesInCells(i, j) : 0;
    // A row of odd length also meets its own particle, whose pull is zero.
    const bytes = min(TILE << 3, i - j) - done;
    if (bytes) pullRun(x, v, a - v, column, i, j + done, bytes);
  }
}

export function directSum(x: usize, v: usize, a: usize, size: usize): void {
  memory.fill(a, 0, columnBytes(size) * dimension);
  const tiles = pieces(size, TILE);
  for (let round: usize = 0; round < tiles; round++) share(tileJob, tiles, x, v, a, size, round);
}

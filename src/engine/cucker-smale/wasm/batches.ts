// Advances disjoint batches. The loop is chosen by the batch's size alone, never by how many there
// are, so a run has the same bits in any company.
import { dimension, particles } from '../../machine/wasm/system';
import { share } from '../../machine/wasm/team';
import { pieces } from '../../machine/wasm/vector';
import { IntegratorCode } from '../codes';
import { fastSum, usesFastSum } from './fast/sum';
import { allocateCells } from './forces/cells';
import { columnBytes, gatherColumns, scatterColumns } from './forces/columns';
import { directSum } from './forces/direct';
import { LARGEST_IN_LANES, advanceInLanes, laneCapacity } from './forces/lanes';
import { PAIRS_AT_ONCE, advancePairs, allocatePairs } from './forces/pairs';
import { integrate } from './integrators';
import { allocateWorkspace } from './integrators/workspace';
import { integrator } from './setting';

/** Up to this size threads take whole batches. Above it they share each batch's sum. */
const LARGEST_ALONE: usize = 1024;
const MEMBERS_PER_CHUNK: usize = 4096;

let columnSize: usize = 0;

export function allocateBatches(largest: usize): void {
  const small = columnBytes(LARGEST_ALONE) * dimension;
  allocateWorkspace(max(small, columnBytes(largest) * dimension), small);
  allocatePairs();
  allocateCells();
}

function columnForce(x: usize, v: usize, a: usize): void {
  if (columnSize == particles && usesFastSum() && fastSum(x, v, a)) return;
  directSum(x, v, a, columnSize);
}

export function advanceInColumns(list: usize, size: usize): void {
  columnSize = size;
  integrate(columnForce, size - 1, gatherColumns(list, size));
  scatterColumns(list, size);
}

function advanceAlone(list: usize, count: usize, size: usize): void {
  const pairs = size == 2 && integrator == IntegratorCode.Euler;
  const atOnce = pairs ? PAIRS_AT_ONCE : size <= LARGEST_IN_LANES ? laneCapacity(size) : 1;
  for (let b: usize = 0; b < count; b += atOnce) {
    const from = list + ((b * size) << 2);
    if (pairs) advancePairs(from, min(atOnce, count - b));
    else if (size <= LARGEST_IN_LANES) advanceInLanes(from, min(atOnce, count - b), size);
    else advanceInColumns(from, size);
  }
}

function batchJob(chunk: usize, list: usize, count: usize, size: usize, perChunk: usize, _e: usize): void {
  const first = chunk * perChunk;
  advanceAlone(list + ((first * size) << 2), min(perChunk, count - first), size);
}

/** Advances `count` batches of `size` members each, no two sharing a particle, by one period. */
function advanceWave(list: usize, count: usize, size: usize): void {
  if (size > LARGEST_ALONE || size == particles || count * size <= MEMBERS_PER_CHUNK) {
    advanceAlone(list, count, size);
    return;
  }
  const perChunk = MEMBERS_PER_CHUNK / size;
  share(batchJob, pieces(count, perChunk), list, count, size, perChunk);
}

/** Such waves of batches, one after another. */
export function advanceBatches(list: usize, count: usize, size: usize, waves: usize): void {
  for (let wave: usize = 0; wave < waves; wave++) advanceWave(list + ((wave * count * size) << 2), count, size);
}

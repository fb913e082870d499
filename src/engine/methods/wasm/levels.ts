// Finds which batches of a sequence may be advanced together.
import { group, particles } from '../../machine/wasm/system';

function entry(list: usize, k: usize): usize {
  return load<u32>(list + (k << 2));
}
function setEntry(list: usize, k: usize, value: usize): void {
  store<u32>(list + (k << 2), value);
}

/**
 * Sorts `count` batches of `p` by level, and returns how many levels there are. A batch's level is one more
 * than that of any earlier batch it shares a particle with, so each particle keeps its own order and a level
 * is disjoint. `scratch` has a word for each particle of the group, and then one for each batch.
 */
export function sortIntoLevels(
  drawn: usize,
  count: usize,
  p: usize,
  sorted: usize,
  levelEnds: usize,
  scratch: usize,
): usize {
  const particleLevels = scratch;
  const batchLevels = scratch + ((group * particles) << 2);
  memory.fill(particleLevels, 0, (group * particles) << 2);
  memory.fill(levelEnds, 0, (count + 2) << 2);
  let levels: usize = 0;
  for (let b: usize = 0; b < count; b++) {
    let level: usize = 0;
    for (let k = b * p; k < (b + 1) * p; k++) level = max(level, entry(particleLevels, entry(drawn, k)));
    for (let k = b * p; k < (b + 1) * p; k++) setEntry(particleLevels, entry(drawn, k), level + 1);
    setEntry(batchLevels, b, level);
    setEntry(levelEnds, level + 1, entry(levelEnds, level + 1) + 1);
    levels = max(levels, level + 1);
  }
  for (let level: usize = 1; level < levels; level++)
    setEntry(levelEnds, level, entry(levelEnds, level) + entry(levelEnds, level - 1));
  for (let b: usize = 0; b < count; b++) {
    const level = entry(batchLevels, b);
    const place = entry(levelEnds, level);
    setEntry(levelEnds, level, place + 1);
    for (let k: usize = 0; k < p; k++) setEntry(sorted, place * p + k, entry(drawn, b * p + k));
  }
  return levels;
}

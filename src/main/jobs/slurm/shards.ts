import { runSeconds, type Parameters } from '../../../engine';
import type { Range } from '../../store/runs';

export interface Missing {
  parameters: Parameters;
  range: Range;
}

/** At most `most` shards of similar cost. Each takes consecutive runs, so few need the same reference. */
export function splitIntoShards(missing: Missing[], most: number): Range[][] {
  let cost = missing.reduce((sum, { parameters, range }) => sum + range.count * runSeconds(parameters), 0);
  const shards: Range[][] = [];
  let room = 0;
  for (const { parameters, range } of missing) {
    const each = runSeconds(parameters);
    for (let { first, count } = range; count > 0;) {
      // Each shard takes its share of what is left, so one costly run does not starve the rest.
      if (room < each / 2 && shards.length < most) room = cost / (most - shards.push([]) + 1);
      const taken = shards.length === most ? count : Math.min(count, Math.max(1, Math.round(room / each)));
      shards[shards.length - 1].push({ case: range.case, first, count: taken });
      first += taken;
      count -= taken;
      room -= taken * each;
      cost -= taken * each;
    }
  }
  return shards;
}

// The table of a run's batches, replayed.
import { everyFrame, periodsOf } from '../../../../engine';
import type { NamedArray } from '../../../formats/arrays';
import type { Block, Rows } from '../../../formats/rows';
import { caseAxis } from './arrays';
import { replaysIn, replicatesIn, type Table, type TableScope } from './scope';

function rows(scope: TableScope): Rows {
  function* blocks(): Generator<Block> {
    for (const stored of scope.cases) {
      for (const { replicate, trajectory } of replaysIn(scope, stored)) {
        let period = 0;
        for (const frame of Iterator.from(everyFrame(trajectory)).drop(1)) {
          const drawn = frame.batches();
          const numbers = drawn.flatMap((batch, k) => Array.from(batch, () => k + 1));
          const members = drawn.flatMap((batch) => Array.from(batch, (member) => member + 1));
          yield { labels: stored.labels, counts: [replicate, ++period], columns: [numbers, members] };
        }
      }
    }
  }
  return { header: [...scope.labels, 'replicate', 'period', 'batch', 'particle'], blocks: blocks() };
}

/** Batches differ in size and in number, so they stay a table: an array for each column. */
function arrays(scope: TableScope): NamedArray[] {
  const lengthOf = ({ columns }: Block): number => columns[0]?.length ?? 0;
  const { header, blocks } = rows(scope);
  const length = Iterator.from(blocks).reduce((sum, block) => sum + lengthOf(block), 0);
  const cellsOf = (block: Block, c: number): ArrayLike<number> => {
    const lead = [...block.labels, ...(block.counts ?? [])];
    return c < lead.length
      ? new Int32Array(lengthOf(block)).fill(Number(lead[c]))
      : (block.columns[c - lead.length] as number[]);
  };
  return header.map((name, c) =>
    scope.keys.includes(name)
      ? caseAxis(scope)[c]
      : {
          name,
          type: '<i4',
          shape: [length],
          pieces: () => Iterator.from(rows(scope).blocks).map((block) => cellsOf(block, c)),
        },
  );
}

export const batches: Table = {
  rows,
  arrays,
  size: (scope, stored) =>
    replicatesIn(scope, stored).length *
    stored.parameters.particles *
    stored.parameters.batchSize *
    periodsOf(stored.parameters),
};

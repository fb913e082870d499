// Batches read from files, each list kept once.
import type { StoredCase } from '../../contract/experiments';
import type { BatchArrays } from '../../engine';
import { digestOf, inSharedMemory } from './blobs';
import { failDamaged } from './damage';
import { toBlob, type Database } from './database';

/** Call it in a transaction. */
export function saveList(db: Database, { members, batchStarts, periodStarts, replicateStarts }: BatchArrays): number {
  const blobs = [members, batchStarts, periodStarts, replicateStarts].map(toBlob);
  const sha256 = digestOf(blobs);
  const known = db.prepare('SELECT id FROM batch_lists WHERE sha256 = ?').pluck().get(sha256) as number | undefined;
  if (known !== undefined) return known;
  return db
    .prepare(
      'INSERT INTO batch_lists (sha256, members, batch_starts, period_starts, replicate_starts) VALUES (?, ?, ?, ?, ?)',
    )
    .run(sha256, ...blobs).lastInsertRowid as number;
}

export function loadList(db: Database, { listId: id, experimentId }: StoredCase): BatchArrays {
  const [sha256, ...blobs] = db
    .prepare('SELECT sha256, members, batch_starts, period_starts, replicate_starts FROM batch_lists WHERE id = ?')
    .raw()
    .get(id) as [string, ...Buffer[]];
  if (digestOf(blobs) !== sha256) failDamaged(experimentId, 'its listed batches have changed');
  const [members, batchStarts, periodStarts, replicateStarts] = blobs.map(
    (blob) => new Int32Array(inSharedMemory(blob)),
  );
  return { members, batchStarts, periodStarts, replicateStarts };
}

export function membersIn(db: Database, id: number | null): number {
  return (
    (db.prepare('SELECT length(members) / 4 FROM batch_lists WHERE id = ?').pluck().get(id) as number | undefined) ?? 0
  );
}

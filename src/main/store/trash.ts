import { casesOf } from './cases';
import { write, type Database } from './database';

/** Deletes for good, in short transactions that let other writers in, and shrinks the file. */
export function emptyTrash(db: Database): number {
  const ids = db.prepare('SELECT id FROM experiments WHERE trashed').pluck().all() as number[];
  for (const id of ids) {
    for (const stored of casesOf(db, id)) {
      // The counts stay true, so an experiment that a crash leaves half deleted can still be resumed.
      const deleteSome = (): number => {
        const gone = db
          .prepare(
            'DELETE FROM runs WHERE id IN (SELECT id FROM runs WHERE case_id = ? LIMIT 5000) RETURNING failed_at',
          )
          .pluck()
          .all(stored.id);
        db.prepare(
          'UPDATE cases SET compute_seconds = compute_seconds * (1 - ? / max(runs, 1)), runs = runs - ?, failed = failed - ? WHERE id = ?',
        ).run(gone.length, gone.length, gone.filter((t) => t !== null).length, stored.id);
        db.prepare("UPDATE experiments SET status = 'interrupted' WHERE id = ?").run(id);
        return gone.length;
      };
      while (write(db, deleteSome));
    }
    db.prepare('DELETE FROM experiments WHERE id = ?').run(id);
  }
  db.exec('DELETE FROM states WHERE id NOT IN (SELECT state_id FROM cases WHERE state_id IS NOT NULL)');
  db.exec('DELETE FROM batch_lists WHERE id NOT IN (SELECT list_id FROM cases WHERE list_id IS NOT NULL)');
  while (db.pragma('freelist_count', { simple: true })) db.exec('PRAGMA incremental_vacuum(500)');
  db.pragma('wal_checkpoint(TRUNCATE)');
  return ids.length;
}

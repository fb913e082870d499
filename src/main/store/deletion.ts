// Deleting for good takes many short transactions, so an experiment is marked before the first.
import { prepared, type Database } from './database';

/** In the column `trashed`. */
export const BEING_DELETED = 2;

/** True too of one that is gone. */
export function isBeingDeleted(db: Database, id: number): boolean {
  return (
    (prepared(db, 'SELECT trashed FROM experiments WHERE id = ?').pluck().get(id) ?? BEING_DELETED) === BEING_DELETED
  );
}

// Initial states read from files, each kept once.
import { createHash } from 'node:crypto';
import type { StoredCase } from '../../contract/experiments';
import type { State, Subject } from '../../engine';
import { fromBlob, toBlob, type Database } from './database';

export function saveState(db: Database, { particles, dimension, fields: { x, v } }: State): number {
  const sha256 = createHash('sha256').update(`${dimension}`).update(x).update(v).digest('hex');
  db.prepare('INSERT OR IGNORE INTO states (sha256, particles, dimension, x, v) VALUES (?, ?, ?, ?, ?)').run(
    sha256,
    particles,
    dimension,
    toBlob(x),
    toBlob(v),
  );
  return db.prepare('SELECT id FROM states WHERE sha256 = ?').pluck().get(sha256) as number;
}

/** In shared memory, so that sending it to a worker copies nothing. */
export function loadState(db: Database, id: number): State {
  const row = db.prepare('SELECT particles, dimension, x, v FROM states WHERE id = ?').get(id) as {
    particles: number;
    dimension: number;
    x: Buffer;
    v: Buffer;
  };
  const [x, v] = [row.x, row.v].map((blob) => {
    const shared = new Float64Array(new SharedArrayBuffer(blob.length));
    shared.set(fromBlob(blob));
    return shared;
  });
  return { particles: row.particles, dimension: row.dimension, fields: { x, v } };
}

export function subjectOf(db: Database, { parameters, stream, stateId }: StoredCase): Subject {
  return { parameters, stream, given: stateId === null ? undefined : loadState(db, stateId) };
}

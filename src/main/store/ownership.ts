// Who is running an experiment. An owner holds a lock on a small file beside the database, which the
// system releases the moment its process dies: no clock, process id or heartbeat can mislead.
import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import type { Status } from '../../contract/experiments';
import { refuse } from '../../engine';
import { codeOf } from '../system/faults';
import { realPathOf, write, type Database } from './database';

function lockPath(db: Database, owner: string): string | undefined {
  return /^[\da-f-]{36}$/.test(owner) && !db.memory ? `${realPathOf(db)}-lock-${owner}` : undefined;
}

export function isAlive(db: Database, owner: string | null): boolean {
  const path = owner && lockPath(db, owner);
  if (!path || !existsSync(path)) return false;
  let probe: Database | undefined;
  try {
    probe = new Sqlite(path, { readonly: true, timeout: 0 });
    probe.pragma('schema_version');
    return false;
  } catch (error) {
    return codeOf(error).startsWith('SQLITE_BUSY');
  } finally {
    probe?.close();
  }
}

export class Owner {
  private readonly token = randomUUID();
  private readonly lock: Database;

  constructor(private readonly db: Database) {
    this.lock = new Sqlite(lockPath(db, this.token));
    this.lock.pragma('journal_mode = MEMORY');
    this.lock.exec('BEGIN EXCLUSIVE');
  }

  /** Refuses if anyone, this owner too, is running the experiment. */
  claim(id: number): void {
    write(this.db, () => {
      const { owner } = this.db.prepare('SELECT owner FROM experiments WHERE id = ?').get(id) as {
        owner: string | null;
      };
      if (isAlive(this.db, owner))
        refuse('ID', `experiment ${id} is already being run. Wait for it, or stop it there.`);
      const stale = owner && lockPath(this.db, owner);
      if (stale) rmSync(stale, { force: true });
      this.db
        .prepare("UPDATE experiments SET owner = ?, status = 'queued', error = NULL WHERE id = ?")
        .run(this.token, id);
    });
  }

  begin(id: number): void {
    this.db
      .prepare("UPDATE experiments SET status = 'running', started_at = coalesce(started_at, ?) WHERE id = ?")
      .run(new Date().toISOString(), id);
  }

  release(id: number, status: Status, error: string | null = null): void {
    this.db
      .prepare('UPDATE experiments SET owner = NULL, status = ?, error = ? WHERE id = ? AND owner = ?')
      .run(status, error, id, this.token);
  }

  close(): void {
    this.lock.close();
    rmSync(this.lock.name, { force: true });
  }
}

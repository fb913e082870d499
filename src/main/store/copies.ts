// Whole copies of a database: one for the user to keep, and one to read where the original cannot be written.
import {
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  chmodSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { refuse } from '../../engine';
import { explainFault } from '../system/faults';
import { checkReplaceable, partialPath } from '../system/write';
import { openAsItIs, openDatabase, type Database } from './database';

/** As the database stands at one moment, in one file, while others go on using it. */
export function backUp(db: Database, path: string): void {
  if (existsSync(path)) refuse(path, 'this file exists, and a backup never replaces one. Choose a new name.');
  checkReplaceable(path);
  const partial = partialPath(path);
  try {
    mkdirSync(dirname(path), { recursive: true });
    db.prepare('VACUUM INTO ?').run(partial);
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw explainFault(error, path);
  }
}

/** A copy in the temporary folder, of the latest format, that refuses writes and goes when it is closed. */
export function openCopy(path: string): Database {
  const folder = mkdtempSync(join(tmpdir(), 'flockbench-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    const [from, to] = [realpathSync(path), join(folder, basename(path))];
    for (const ending of ['', '-wal', '-journal'].filter((each) => existsSync(from + each))) {
      copyFileSync(from + ending, to + ending, constants.COPYFILE_FICLONE);
      chmodSync(to + ending, 0o600);
    }
    const db = openDatabase(to, { isCopy: true });
    db.pragma('query_only = ON');
    const close = db.close.bind(db);
    return Object.assign(db, { close: () => (close(), remove(), db) });
  } catch (error) {
    remove();
    throw new Error(explainFault(error, folder).message.replace(join(folder, basename(path)), path), { cause: error });
  }
}

/** Someone else's database, which is left as it is. */
export function openForReading(path: string): Database {
  return openAsItIs(path) ?? openCopy(path);
}

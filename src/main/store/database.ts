import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, statfsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { codeOf, explainFault } from '../system/faults';
import { MIGRATIONS } from './migrations';

export type Database = Sqlite.Database;

/** "Flck" */
const APPLICATION_ID = 0x466c636b;
const BUSY_MILLISECONDS = 60_000;

/** Above this size only the small tables are checked on opening, which keeps the start quick. */
const LARGEST_CHECKED_WHOLE = 64e6;

/** NFS, SMB, CIFS, SMB2, Lustre, GPFS, BeeGFS, Ceph, AFS, kAFS, PanFS, 9P and FUSE. */
const NETWORK_FILE_SYSTEMS = new Set([
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x0bd00bd0, 0x47504653, 0x19830326, 0x00c36400, 0x5346414f, 0x6b414653,
  0xaad7aaea, 0x01021997, 0x65735546,
]);

const UNWRITABLE = /^(SQLITE_(READONLY|CANTOPEN|FULL|IOERR_(SHM|WRITE))|EROFS|EACCES|ENOSPC|EDQUOT)/;

export interface OpenOptions {
  /** For a file that several machines will see. */
  rollbackJournal?: boolean;
  /** A copy needs no backup before it is migrated. */
  isCopy?: boolean;
  migrations?: readonly string[];
}

function isOnNetwork(path: string): boolean {
  if (process.platform === 'linux') return NETWORK_FILE_SYSTEMS.has(statfsSync(dirname(path)).type >>> 0);
  if (process.platform !== 'win32') return false;
  try {
    // The system's own answer turns a mapped drive into its \\server\share.
    return realpathSync.native(dirname(path)).startsWith('\\\\');
  } catch {
    // A drive that cannot say is no ordinary disk.
    return true;
  }
}

function fault(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** The format version, 0 for an empty file. Only reads. */
function versionOf(db: Database, latest: number): number {
  return db.transaction(() => {
    const version = db.pragma('user_version', { simple: true }) as number;
    const id = db.pragma('application_id', { simple: true });
    if (id === 0 && version === 0 && !db.prepare('SELECT 1 FROM sqlite_schema').get()) return 0;
    if (id !== APPLICATION_ID) throw fault('SQLITE_NOTADB');
    if (version > latest)
      throw new Error(
        `Cannot use ${db.name}: a newer release of Flockbench wrote it (format ${version}; this one reads up to ${latest}), and it was left as it is. Upgrade Flockbench.`,
      );
    return version;
  })();
}

/** SQLite reads a last page that is cut short as zeros. While there is a log, a checkpoint may be writing that page. */
function isCut(db: Database): boolean {
  const pageSize = db.pragma('page_size', { simple: true }) as number;
  return (
    statSync(db.name).size % pageSize !== 0 &&
    !statSync(`${realpathSync(db.name)}-wal`, { throwIfNoEntry: false })?.size
  );
}

function checkSound(db: Database): void {
  if (isCut(db)) throw fault('SQLITE_CORRUPT');
  const checks =
    statSync(db.name).size <= LARGEST_CHECKED_WHOLE
      ? ['quick_check(1)']
      : ['quick_check(experiments)', 'quick_check(cases)'];
  if (checks.some((check) => db.pragma(check, { simple: true }) !== 'ok')) throw fault('SQLITE_CORRUPT');
}

function migrate(db: Database, from: number, migrations: readonly string[], isCopy = false): void {
  if (from === 0) {
    // Larger pages waste less beside a row of a few kilobytes.
    db.pragma('page_size = 16384');
    db.pragma('auto_vacuum = INCREMENTAL');
  } else if (!isCopy) {
    const partial = `${db.name}.${process.pid}.partial`;
    try {
      db.prepare('VACUUM INTO ?').run(partial);
      if (versionOf(db, migrations.length) === from) renameSync(partial, `${db.name}.format-${from}.backup`);
    } finally {
      rmSync(partial, { force: true });
    }
  }
  write(db, () => {
    // Another process may have got here first.
    for (const migration of migrations.slice(versionOf(db, migrations.length))) db.exec(migration);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  });
}

/** SQLite does not wait for a lock when it changes the journal, so this does. */
function setJournal(db: Database, mode: string): void {
  for (let attempt = 0; db.pragma('journal_mode', { simple: true }) !== mode; attempt++) {
    try {
      db.pragma(`journal_mode = ${mode}`);
      return;
    } catch (error) {
      if (codeOf(error) !== 'SQLITE_BUSY' || attempt > 200) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 + Math.random() * 20);
    }
  }
}

/** Another connection to a database that is already open and checked. */
export function connect(path: string, readonly: boolean): Database {
  if (!existsSync(path)) throw fault('ENOENT');
  const db = new Sqlite(path, { readonly, fileMustExist: true, timeout: BUSY_MILLISECONDS });
  return tune(db);
}

function tune(db: Database): Database {
  db.pragma('foreign_keys = ON');
  // With WAL this loses no committed run to a crash, and at most the latest to a power cut.
  if (db.pragma('journal_mode', { simple: true }) === 'wal') db.pragma('synchronous = NORMAL');
  // Runs are written once and read in order, so a larger cache would only be fresh memory to fill.
  db.pragma('cache_size = -4096');
  db.pragma('journal_size_limit = 33554432');
  return db;
}

const places = new WeakMap<Database, { path: string; inode: bigint }>();

/** Where the file was when it was opened, without links. */
export function realPathOf(db: Database): string {
  return places.get(db)?.path ?? realpathSync(db.name);
}

/** The log keeps the old name, so nothing more may be written once the file has another. */
export function hasMoved(db: Database): boolean {
  const place = places.get(db);
  return place !== undefined && statSync(place.path, { throwIfNoEntry: false, bigint: true })?.ino !== place.inode;
}

export function checkInPlace(db: Database): void {
  if (hasMoved(db)) throw explainFault(fault('ENOENT'), db.name);
}

/** Creates, checks and migrates. A file that cannot be used is left as it was. */
export function openDatabase(
  file: string,
  { rollbackJournal, isCopy, migrations = MIGRATIONS }: OpenOptions = {},
): Database {
  const path = resolve(file);
  let db: Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const found = existsSync(path) ? statSync(path) : undefined;
    if (found?.isDirectory()) throw fault('EISDIR');
    // SQLite would take a file of one byte for an empty database.
    if (found?.size === 1) throw fault('SQLITE_NOTADB');
    db = new Sqlite(path, { timeout: BUSY_MILLISECONDS });
    const version = versionOf(db, migrations.length);
    if (version > 0) checkSound(db);
    if (version < migrations.length) migrate(db, version, migrations, isCopy);
    setJournal(db, rollbackJournal || isOnNetwork(path) ? 'delete' : 'wal');
    places.set(db, { path: realpathSync(path), inode: statSync(path, { bigint: true }).ino });
    return tune(db);
  } catch (error) {
    db?.close();
    throw Object.assign(explainFault(error, path), {
      isUnwritable: UNWRITABLE.test(codeOf(error)) && existsSync(path),
    });
  }
}

/** Opens someone else's database without changing it. Undefined if it needs a migration or a place to write first. */
export function openAsItIs(path: string): Database | undefined {
  let db: Database | undefined;
  try {
    // Not read-only, so that SQLite can roll back what a killed writer left, and tidy its own files.
    db = new Sqlite(path, { fileMustExist: true, timeout: BUSY_MILLISECONDS });
    const version = versionOf(db, MIGRATIONS.length);
    if (version === 0) throw fault('SQLITE_NOTADB');
    checkSound(db);
    if (version === MIGRATIONS.length) return db;
  } catch (error) {
    if (!UNWRITABLE.test(codeOf(error)) || !statSync(path, { throwIfNoEntry: false })?.isFile()) {
      db?.close();
      throw explainFault(error, path);
    }
  }
  db?.close();
  return undefined;
}

const statements = new WeakMap<Database, Map<string, Sqlite.Statement>>();

/** For SQL that every commit runs. */
export function prepared(db: Database, sql: string): Sqlite.Statement {
  const known = statements.get(db) ?? new Map<string, Sqlite.Statement>();
  const statement = known.get(sql) ?? db.prepare(sql);
  statements.set(db, known.set(sql, statement));
  return statement;
}

/** Takes the write lock at once, so that it waits for other writers instead of failing half-way. */
export function write<T>(db: Database, work: () => T): T {
  return db.transaction(work).immediate();
}

/** Moves what the write-ahead log holds into the database, which waits for the disk. Returns whether readers let it move all. */
export function checkpoint(db: Database): boolean {
  const [{ busy, log, checkpointed }] = db.pragma('wal_checkpoint(PASSIVE)') as Record<string, number>[];
  return !busy && log === checkpointed;
}

/** Empties the log too. This holds writers back, so it waits only a moment for readers. */
export function emptyLog(db: Database): boolean {
  db.pragma('busy_timeout = 300');
  try {
    return !(db.pragma('wal_checkpoint(TRUNCATE)') as Record<string, number>[])[0].busy;
  } finally {
    db.pragma(`busy_timeout = ${BUSY_MILLISECONDS}`);
  }
}

/** SQLite leaves the log of a file that was renamed behind, with the latest runs in it. */
export function closeDatabase(db: Database): void {
  const isStranded = hasMoved(db) && emptyLog(db) && !existsSync(realPathOf(db));
  db.close();
  for (const ending of isStranded ? ['-wal', '-shm'] : []) rmSync(realPathOf(db) + ending, { force: true });
}

/** For a connection whose checkpoints another makes. It steps in only at 128 MB. Returns whether there is a log. */
export function leaveCheckpoints(db: Database): boolean {
  db.pragma('wal_autocheckpoint = 8000');
  return db.pragma('journal_mode', { simple: true }) === 'wal';
}

/** Changes when another connection commits. */
export function dataVersion(db: Database): number {
  return db.pragma('data_version', { simple: true }) as number;
}

export function toBlob(values: Float64Array | Int32Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

export function fromBlob(blob: Buffer): Float64Array {
  const aligned = blob.byteOffset % 8 ? new Uint8Array(blob) : blob;
  return new Float64Array(aligned.buffer, aligned.byteOffset, aligned.byteLength / 8);
}

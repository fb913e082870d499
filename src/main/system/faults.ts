// Words the faults of disks and databases for the user.
import { InputError, messageOf, valueAt } from '../../engine';

export function codeOf(error: unknown): string {
  return error instanceof Object && 'code' in error ? String(error.code) : '';
}

const FULL = 'the disk is full, or the file may not grow. Free some space, or choose another disk';
const READ_ONLY = 'it or its folder is read-only. Change the permissions, or choose another place';
const DAMAGED =
  'the database is damaged, and was left as it is. Restore a backup, or rescue it with the sqlite3 command ".recover"';

const OPEN = 'it is open in another program, such as Excel. Close it there, or choose another name';
const MOVED =
  'it is no longer there. If it was moved or renamed, open it under its new name, where all that was stored is';

const CAUSES: [RegExp, string][] = [
  [/^(SQLITE_FULL|SQLITE_IOERR_(WRITE|SHMSIZE|TRUNCATE)|ENOSPC|EDQUOT|EFBIG)/, FULL],
  [/^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EROFS|EACCES|EPERM)/, READ_ONLY],
  [/^(EBUSY|ETXTBSY)/, OPEN],
  [/^SQLITE_CORRUPT/, DAMAGED],
  [/^SQLITE_NOTADB/, 'it is not a Flockbench database, and was left as it is. Choose another file'],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program keeps the database locked. Close it, and try again'],
  [/^SQLITE_IOERR/, 'the disk reported an error. Check it and its free space'],
  [/^ENOENT/, MOVED],
  [/^EISDIR/, 'it is a folder. Name a file'],
  [/^(ENOTDIR|EEXIST)/, 'part of its path is a file, not a folder. Choose another place'],
  [/^ENAMETOOLONG/, 'its name is too long. Shorten it'],
];

function loaderFault(message: string): Error {
  const [, version, folder] =
    /version `(GLIBC\w*_[\d.]+)' not found \(required by (.*better-sqlite3)\/prebuilds/.exec(message) ?? [];
  return new Error(
    version
      ? `This system lacks ${version}. The database's ready-made binary needs glibc 2.34, as in RHEL 9, Ubuntu 22.04 or Debian 12.\nBuild it here instead, once, with Python 3, make and g++ 10 or later:\n  npm run build-release --prefix '${folder}'`
      : message,
  );
}

/** The error itself, unless it is a known fault of the file at `path`. */
export function explainFault(error: unknown, path: string, platform = process.platform): Error {
  if (error instanceof InputError) return error;
  if (codeOf(error) === 'ERR_DLOPEN_FAILED') return loaderFault(messageOf(error));
  // Windows refuses to replace a file that is open just as it does one that is read-only.
  const mayBeOpen = platform === 'win32' && codeOf(error) === 'EPERM' && valueAt(error, 'syscall') === 'rename';
  const cause = mayBeOpen
    ? `${OPEN}. If it is not, it is read-only`
    : CAUSES.find(([pattern]) => pattern.test(codeOf(error)))?.[1];
  if (cause) return new Error(`Cannot use ${path}: ${cause}.`);
  return error instanceof Error ? error : new Error(messageOf(error));
}

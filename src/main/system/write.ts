import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { WriteStream, isatty } from 'node:tty';
import { refuse } from '../../engine';
import { codeOf, explainFault } from './faults';

export type Chunks = Iterable<string | Uint8Array>;

const BUFFERED_CHARACTERS = 1 << 16;

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      // A pipe that Node has made non-blocking is full.
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function pour(descriptor: number, chunks: Chunks): void {
  let text = '';
  const flush = (): void => {
    writeAll(descriptor, Buffer.from(text));
    text = '';
  };
  for (const chunk of chunks) {
    if (typeof chunk === 'string') text += chunk;
    if (typeof chunk !== 'string' || text.length > BUFFERED_CHARACTERS) flush();
    if (typeof chunk !== 'string') writeAll(descriptor, chunk);
  }
  flush();
}

const consoles = new Map<number, WriteStream>();

/** A Windows console reads plain bytes in its own code page. A terminal's stream gives it UTF-16, and at once. */
function writeToConsole(descriptor: number, chunks: Chunks): void {
  const stream = consoles.get(descriptor) ?? new WriteStream(descriptor).unref();
  consoles.set(descriptor, stream);
  for (const chunk of chunks) stream.write(chunk);
}

/** A reader that has seen enough, such as `head`, ends the output quietly. */
export function writeOut(chunks: Chunks, descriptor = 1): void {
  try {
    if (process.platform === 'win32' && isatty(descriptor)) writeToConsole(descriptor, chunks);
    else pour(descriptor, chunks);
  } catch (error) {
    if (!['EPIPE', 'ECONNRESET', 'EOF'].includes(codeOf(error)))
      throw codeOf(error).startsWith('SQLITE') ? error : explainFault(error, 'the output');
  }
}

function targetOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

export function partialPath(path: string): string {
  const target = targetOf(path);
  return join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.partial`);
}

function using(descriptor: number, work: (descriptor: number) => void): void {
  try {
    work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** No output replaces a database, or the files beside one. Closing a file drops its locks, so `open` is told by its inode. */
export function checkReplaceable(path: string, open?: string): void {
  const target = targetOf(path);
  const owner = /^(.+)-(wal|shm|journal|lock-[\da-f-]{36})$/.exec(target)?.[1];
  if (owner && existsSync(owner))
    refuse(path, `this name belongs to the database ${basename(owner)}. Name another file.`);
  if (open && isSameFile(path, open)) refuse(path, 'this is the database. Name another file.');
  if (!statSync(target, { throwIfNoEntry: false })?.isFile()) return;
  const head = Buffer.alloc(16);
  using(openSync(target, 'r'), (descriptor) => readSync(descriptor, head));
  if (head.toString() === 'SQLite format 3\0')
    refuse(path, 'this is a database, which is never replaced. Name another file.');
}

/** Streams to a file that appears whole or not at all. */
export function writeWhole(path: string, chunks: Chunks): void {
  let partial: string | undefined;
  try {
    // A device or a pipe must be written to, never replaced.
    if (existsSync(path) && !statSync(path).isFile())
      return using(openSync(path, 'w'), (descriptor) => writeOut(chunks, descriptor));
    checkReplaceable(path);
    mkdirSync(dirname(path), { recursive: true });
    using(openSync(partialPath(path), 'w'), (descriptor) => {
      partial = partialPath(path);
      pour(descriptor, chunks);
      fsyncSync(descriptor);
    });
    renameSync(partialPath(path), targetOf(path));
  } catch (error) {
    if (partial) rmSync(partial, { force: true });
    throw codeOf(error).startsWith('SQLITE') ? error : explainFault(error, path);
  }
}

/** A user's text as a file name that every system takes. */
export function suggestedName(text: string, extension: string): string {
  const stem = [...text.normalize('NFC').replace(/[^\p{L}\p{N}]+/gu, '-')].slice(0, 50).join('').replace(/^-|-$/g, '');
  return `${!stem || /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem) ? `flockbench${stem && '-'}${stem}` : stem}.${extension}`;
}

/** A name or a cell must not be able to move the cursor or recolour the terminal. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

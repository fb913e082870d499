// A command's use of the workbench, from opening it to Ctrl-C.
import { existsSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { refuse } from '../../../engine';
import { explainFault } from '../../system/faults';
import { defaultDatabase, isDefaultLost } from '../../system/settings';
import { checkReplaceable, partialPath } from '../../system/write';
import { Workbench, type WorkbenchOptions } from '../../workbench';
import { EXIT, say } from './output';

const GRACE_MILLISECONDS = 700;

const interruption = new AbortController();
const outputs = new Set<string>();
let listening = 0;

/** Aborts on Ctrl-C. */
export const interrupted = interruption.signal;

function leave(): never {
  for (const path of outputs) rmSync(partialPath(path), { force: true });
  return process.exit(EXIT.interrupted);
}

export function watchForInterrupts(): void {
  const interrupt = (): void => {
    // A terminal's Ctrl-C arrives twice: directly, and through the launcher.
    if (interrupted.aborted) return;
    interruption.abort();
    if (!listening) leave();
    setTimeout(leave, GRACE_MILLISECONDS).unref();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt);
  // The launcher was killed, so nobody waits for this process any more.
  process.on('disconnect', interrupt);
  process.channel?.unref();
}

/** While `work` goes on, Ctrl-C calls `stop` and leaves a moment to report, where it would exit at once. */
export async function stoppable<T>(stop: () => void, work: Promise<T>): Promise<T> {
  listening++;
  interrupted.addEventListener('abort', stop);
  try {
    return await work;
  } finally {
    listening--;
    interrupted.removeEventListener('abort', stop);
  }
}

export function databaseOf(command: Command): string {
  const { db } = command.optsWithGlobals<{ db?: string }>();
  if (db === '') refuse('--db', 'the name is empty. Name a file, or leave --db out.');
  if (db === undefined && isDefaultLost())
    refuse(
      '--db',
      `the window's database is no longer at ${defaultDatabase()}. If it was moved, open it in the window or name it with --db. For a new one there, give that path to --db.`,
    );
  return resolve(db ?? defaultDatabase());
}

/** Checks a file that is about to be written, and has its remains removed on Ctrl-C. */
export function outputFile(command: Command, path: string): string {
  try {
    const target = statSync(path, { throwIfNoEntry: false });
    if (target?.isDirectory() || !path) refuse('--out', `"${path}" is a folder. Name a file.`);
    checkReplaceable(path, databaseOf(command));
    if (target?.isFile() && target.size && !path.startsWith('/dev/')) say(`Note: ${path} will be replaced.`);
  } catch (error) {
    throw explainFault(error, path);
  }
  outputs.add(path);
  return path;
}

/** Only a command that stores something creates a database, so that a mistyped name makes none. */
export async function withWorkbench<T>(
  command: Command,
  work: (workbench: Workbench) => T | Promise<T>,
  options: WorkbenchOptions & { creates?: boolean; path?: string } = {},
): Promise<T> {
  const { path = databaseOf(command), creates } = options;
  if (!creates && !existsSync(path))
    refuse('--db', `there is no database at ${path}. Check the name, or run an experiment first.`);

  const workbench = new Workbench(path, { workers: command.opts<{ workers?: number }>().workers, ...options });
  try {
    return await work(workbench);
  } catch (error) {
    throw explainFault(error, path);
  } finally {
    await workbench.close();
  }
}

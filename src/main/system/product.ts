import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { version } from '../../../package.json';

export const VERSION: string = version;

/** A file of the build. This module is in `out/main` when built, and in `src/main/system` under test. */
export function builtFile(path: string): string {
  return join(import.meta.dirname, basename(import.meta.dirname) === 'system' ? '../../../out' : '..', path);
}

/** Where Electron keeps the application's data, found without Electron. */
export function dataFolder(): string {
  const { FLOCKBENCH_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (FLOCKBENCH_HOME) return resolve(FLOCKBENCH_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Flockbench');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Flockbench');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Flockbench');
}

export function platformText(): string {
  const { electron, node } = process.versions;
  return `${process.platform} ${process.arch}, ${electron ? `Electron ${electron}` : `Node ${node}`}`;
}

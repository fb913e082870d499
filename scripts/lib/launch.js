// Starts the command line or the window on a runtime that can run it.
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkRoomForElectron } from './address-space.js';
import { findElectron } from './electron.js';
import { fail, root, say } from './paths.js';
import { hasDisplay, installPackages, isRoot, missingLibraries } from './system.js';

const CLI = join(root, 'out/main/cli.js');

export function readyElectron() {
  const electron = findElectron();
  installPackages(missingLibraries(electron.executable));
  return electron;
}

/**
 * Passes signals on, and resolves to the child's exit status.
 * @param {import('node:child_process').ChildProcess} child
 * @returns {Promise<number>}
 */
export function follow(child) {
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child
      .on('error', reject)
      .on('close', (status, signal) => resolve(status ?? 128 + constants.signals[signal ?? 'SIGKILL']));
  });
}

/** The system's loader gives this when a library is missing, and the command never does. */
const NOT_LOADED = 127;

/** @param {string[]} args */
export async function runCommand(args) {
  // better-sqlite3 crashes a Node with an older N-API, so there the command runs on Electron's.
  if (Number(process.versions.napi) >= 10) {
    process.argv = [process.execPath, CLI, ...args];
    await import(pathToFileURL(CLI).href);
    return;
  }
  checkRoomForElectron('Or use Node 22.14 or later, on which the commands fit themselves to the limit.');
  const { executable } = findElectron({ quiet: true });
  const launch = () =>
    follow(
      // The channel closes if this process is killed, which tells the command to stop too.
      spawn(executable, [CLI, ...args], {
        stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
        env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      }),
    );
  process.exitCode = await launch();
  const missing = process.exitCode === NOT_LOADED ? missingLibraries(executable) : [];
  if (!missing.length) return;
  installPackages(missing);
  process.exitCode = await launch();
}

/**
 * @param {string} errors
 * @param {string} folder
 */
export function sandboxAdvice(errors, folder) {
  if (!/SUID sandbox helper|No usable sandbox|Failed to move to new namespace/.test(errors)) return undefined;
  const helper = `'${join(folder, 'chrome-sandbox').replaceAll("'", "'\\''")}'`;
  return `Electron's sandbox could not start. Ubuntu 23.10 and later, and some containers, restrict the user namespaces it needs.\nGive its helper the rights instead, once:\n  sudo chown root:root ${helper} && sudo chmod 4755 ${helper}`;
}

/** @param {string[]} args */
export async function openWindow(args) {
  if (!hasDisplay)
    fail('There is no display, so the window cannot open. `flockbench --help` lists the commands that need none.');
  checkRoomForElectron('The window cannot open under it.');
  const { executable, folder } = readyElectron();
  const env = { ...process.env };
  delete env.ELECTRON_RUN_AS_NODE;
  // Chromium refuses to sandbox itself as root.
  const child = spawn(executable, [root, ...(isRoot ? ['--no-sandbox'] : []), ...args], {
    stdio: ['ignore', 'inherit', 'pipe'],
    env,
  });
  let errors = '';
  child.stderr.on('data', (chunk) => {
    errors = (errors + chunk).slice(-20_000);
    process.stderr.write(chunk);
  });
  process.exitCode = await follow(child);
  const advice = process.exitCode && sandboxAdvice(errors, folder);
  if (advice) say(advice);
}

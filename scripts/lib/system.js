// The system packages that Electron and the tests need on Linux.
import { spawnSync } from 'node:child_process';
import { fail, say } from './paths.js';

export const isRoot = process.getuid?.() === 0;
export const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/**
 * @param {string} command
 * @param {string[]} args
 */
export function succeeds(command, ...args) {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0;
}

/** @param {string} name */
export function hasCommand(name) {
  return succeeds('sh', '-c', 'PATH="$PATH:/usr/sbin" command -v "$0"', name);
}

/**
 * The Debian packages that this Electron binary still lacks.
 * @param {string} executable
 */
export function missingLibraries(executable) {
  if (process.platform !== 'linux') return [];
  const lacking = spawnSync('ldd', [executable], { encoding: 'utf8' }).stdout?.includes('not found');
  if (!lacking) return [];
  const sound = succeeds('apt-cache', 'show', 'libasound2t64') ? 'libasound2t64' : 'libasound2';
  return ['libgtk-3-0', 'libnss3', 'libgbm1', sound];
}

/**
 * As root, installs them. Otherwise prints the line to run, and stops unless they are optional.
 * @param {string[]} packages
 */
export function installPackages(packages, { optional = false } = {}) {
  if (!packages.length) return;
  const install = ['install', '-y', '--no-install-recommends', ...packages];
  if (isRoot && hasCommand('apt-get')) {
    say(`Installing ${packages.join(', ')}…`);
    const apt = (/** @type {string[]} */ args) =>
      spawnSync('apt-get', ['-qq', ...args], {
        stdio: ['ignore', 'ignore', 2],
        env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
      });
    apt(['update']);
    if (apt(install).status === 0) return;
  }
  const advice = `Some system packages are missing. On Debian or Ubuntu, run:\n  sudo apt-get update && sudo apt-get ${install.join(' ')}`;
  if (optional) say(advice);
  else fail(advice);
}

/**
 * Takes packages by the command that each gives, and returns those whose command is missing.
 * @param {Record<string, string>} commands
 */
export function packagesFor(commands) {
  return Object.entries(commands).flatMap(([command, name]) => (hasCommand(command) ? [] : [name]));
}

/** A Python that has NumPy, if there is one. */
export function findPython() {
  return ['python3', '/usr/bin/python3'].find((python) => succeeds(python, '-c', 'import numpy'));
}

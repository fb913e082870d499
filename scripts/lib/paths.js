import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** @type {{ version: string, description: string, author: string }} */
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** An installed package has no sources, and is never rebuilt. */
export const isCheckout = existsSync(join(root, 'src'));

export const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'flockbench');

/**
 * Set-up speaks on standard error, which leaves standard output to the command.
 * @param {string} message
 */
export function say(message) {
  process.stderr.write(`${message}\n`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  say(message);
  process.exit(1);
}

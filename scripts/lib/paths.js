import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** An installed package has no sources, and is never rebuilt. */
export const isCheckout = existsSync(join(root, 'src'));

export const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'flockbench');

/** Set-up speaks on standard error, which leaves standard output to the command. */
export function say(message) {
  process.stderr.write(`${message}\n`);
}

export function fail(message) {
  say(message);
  process.exit(1);
}

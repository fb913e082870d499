// Electron's JavaScript engine reserves address space as it starts, and dies without a word if it is refused.
import { readFileSync } from 'node:fs';
import { fail } from './paths.js';

const ELECTRON_NEEDS = 128 * 2 ** 30;

/** @param {string} otherwise */
export function checkRoomForElectron(otherwise) {
  if (process.platform !== 'linux') return;
  const limit = Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  if (limit < ELECTRON_NEEDS)
    fail(
      `ulimit -v: ${limit / 1024} is too low for Electron, which reserves 128 GB of addresses and uses few. Run \`ulimit -v unlimited\` first. ${otherwise}`,
    );
}

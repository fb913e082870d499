// Whether this machine has room for an experiment, asked before anything is stored.
import { existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { referenceBytes, sharesReference, storedBytes, workerBytes } from '../engine/design/cost';
import { runsOf, valuesOf, type Parameters } from '../engine/design/parameters';
import { refuse } from '../engine/errors';
import { bytesText, count } from '../engine/text';
import { BLOCK_BYTES } from './store/transpose';

export interface Room {
  disk: number;
  memory: number;
}

export function roomAt(path: string): Room {
  let folder = dirname(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const { bavail, bsize } = statfsSync(folder);
  // macOS counts its file cache as used, so what it calls available says little.
  return { disk: bavail * bsize, memory: process.platform === 'darwin' ? Infinity : process.availableMemory() };
}

export function checkCapacity(cases: { parameters: Parameters; runs?: number }[], room: Room): void {
  let disk = 0;
  let scratch = 0;
  for (const { parameters, runs = 0 } of cases) {
    const memory = workerBytes(parameters) + (sharesReference(parameters) ? referenceBytes(parameters) : 0);
    if (memory > room.memory)
      refuse(
        'particles',
        `${count(parameters.particles)} need about ${bytesText(memory)} of memory, and ${bytesText(room.memory)} is free. Reduce particles, raise recordEvery, or close other programs.`,
      );
    const raw = runsOf(parameters) * valuesOf(parameters) * 8;
    disk += storedBytes(parameters, runsOf(parameters) - runs);
    scratch = Math.max(scratch, raw > BLOCK_BYTES ? raw : 0);
  }
  if (disk + scratch > room.disk) {
    refuse(
      'replicates',
      `${count(cases[0].parameters.replicates)} need about ${bytesText(disk + scratch)} of disk, and ${bytesText(room.disk)} is free beside the database. Reduce replicates or observables, raise recordEvery, or free some space.`,
    );
  }
}

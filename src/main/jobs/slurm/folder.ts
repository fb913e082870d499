// The folder of one submission, on a disk that every node sees. No file in it has two writers.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase, type Database } from '../../store/database';
import { experimentOf } from '../../store/experiments';
import { copyDesign } from '../../store/merge';
import type { Range } from '../../store/runs';
import { writeWhole } from '../../system/write';
import type { Resources } from './script';

export interface Manifest {
  shards: Range[][];
  resources: Resources;
}

export const SCRIPT = 'job.sh';

/** The one experiment in a shard. */
export const SHARD_EXPERIMENT = 1;

export function shardPath(folder: string, task: number): string {
  return join(folder, `task-${task}.db`);
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) as Manifest;
}

export function writeFolder(folder: string, db: Database, id: number, manifest: Manifest, script: string): void {
  mkdirSync(folder, { recursive: true });
  const template = openDatabase(join(folder, 'design.db'), { rollbackJournal: true });
  try {
    copyDesign(template, db, experimentOf(db, id));
  } finally {
    template.close();
  }
  writeWhole(join(folder, 'manifest.json'), [JSON.stringify(manifest)]);
  writeWhole(join(folder, SCRIPT), [script]);
}

/** A task that Slurm has requeued finds its shard, and goes on where it was. */
export function prepareShard(folder: string, task: number): string {
  const path = shardPath(folder, task);
  if (existsSync(path)) return path;
  copyFileSync(join(folder, 'design.db'), `${path}.partial`);
  renameSync(`${path}.partial`, path);
  return path;
}

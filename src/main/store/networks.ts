// Networks read from files, each kept once.
import type { StoredCase } from '../../contract/experiments';
import type { Network, Networks } from '../../engine';
import { digestOf, inSharedMemory } from './blobs';
import { failDamaged } from './damage';
import { toBlob, type Database } from './database';

/** Call it in a transaction. */
export function saveNetwork(db: Database, { starts, partners, weights }: Network): number {
  const blobs = [starts, partners, weights].map(toBlob);
  const sha256 = digestOf(blobs);
  const known = db.prepare('SELECT id FROM networks WHERE sha256 = ?').pluck().get(sha256) as number | undefined;
  if (known !== undefined) return known;
  return db
    .prepare('INSERT INTO networks (sha256, starts, partners, weights) VALUES (?, ?, ?, ?)')
    .run(sha256, ...blobs).lastInsertRowid as number;
}

export function linkNetwork(db: Database, experimentId: number, number: number, name: string, id: number | null): void {
  db.prepare(
    `INSERT OR IGNORE INTO case_networks (case_id, name, network_id)
    SELECT id, ?, ? FROM cases WHERE experiment_id = ? AND number = ?`,
  ).run(name, id, experimentId, number);
}

/** Undefined if the case reads none. */
export function loadNetworks(db: Database, { id, experimentId, parameters }: StoredCase): Networks | undefined {
  if (!('edges' in parameters)) return undefined;
  const rows = db
    .prepare(
      `SELECT name, sha256, starts, partners, weights FROM case_networks JOIN networks ON id = network_id
      WHERE case_id = ? ORDER BY case_networks.rowid`,
    )
    .raw()
    .all(id) as [string, string, ...Buffer[]][];
  const networks = rows.map(([name, sha256, ...blobs]) => {
    if (digestOf(blobs) !== sha256) failDamaged(experimentId, `its network ${name} has changed`);
    const [starts, partners, weights] = blobs.map(inSharedMemory);
    return [
      name,
      { starts: new Int32Array(starts), partners: new Int32Array(partners), weights: new Float64Array(weights) },
    ] as const;
  });
  return networks.length ? Object.fromEntries(networks) : undefined;
}

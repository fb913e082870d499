import { createHash } from 'node:crypto';

export function digestOf(blobs: Buffer[]): string {
  const hash = createHash('sha256').update(blobs.map(({ length }) => length).join());
  for (const blob of blobs) hash.update(blob);
  return hash.digest('hex');
}

/** So that sending it to a worker copies nothing. */
export function inSharedMemory(blob: Buffer): SharedArrayBuffer {
  const shared = new SharedArrayBuffer(blob.length);
  new Uint8Array(shared).set(blob);
  return shared;
}

import { createRequire } from 'node:module';

/** Loaded when a thread is wanted, which most commands never do. */
export function loadPiscina(): typeof import('piscina') {
  return createRequire(import.meta.url)('piscina') as typeof import('piscina');
}

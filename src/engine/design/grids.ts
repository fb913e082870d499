// A sweep's keys. It is apart from the schema, which a command that only reads need not load.
import type { Design } from './schema';

export type Grid = Record<string, unknown[]>;

export function gridsOf({ sweep }: Pick<Design, 'sweep'>): Grid[] {
  return Array.isArray(sweep) ? (sweep.length ? sweep : [{}]) : [sweep];
}

export function sweptKeys(design: Pick<Design, 'sweep'>): string[] {
  return [...new Set(gridsOf(design).flatMap((grid) => Object.keys(grid)))];
}

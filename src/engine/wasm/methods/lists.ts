// The lists of particles that methods draw into. Particle i of replicate g is number g·N + i.
import { allocate } from '../memory';
import { group, particles } from '../setting';

/** The latest period's draws. With one replicate, these are its batches in order. */
export let drawn: usize = 0;
export let drawnCount: usize = 0;

let identity: usize = 0;

export function allocateLists(list: usize): void {
  drawn = list;
  identity = allocate((group * particles) << 2);
}

export function resetLists(): void {
  drawnCount = 0;
  for (let i: usize = 0; i < group * particles; i++) store<u32>(identity + (i << 2), i);
}

export function setDrawnCount(count: usize): void {
  drawnCount = count;
}

export function everyone(g: usize): usize {
  return identity + ((g * particles) << 2);
}

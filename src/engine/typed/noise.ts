// The white noises of a step and its rules' draws, drawn into each particle's own slots.
import type { NoiseChannel } from '../compile/memory';
import type { Machine } from '../machine/machine';
import { CHUNK } from './loaded-program';

/** Returns what draws them for a list of particles. */
export function noiseOn(machine: Machine, noise: NoiseChannel[]): (list: number, members: number) => void {
  const channels = noise.toSorted((a, b) => Number(a.common) - Number(b.common));
  const at = machine.allocate(16 * channels.length);
  channels.forEach(({ key, common, uniform, slot }, k) => {
    new BigUint64Array(machine.memory.buffer, at + 16 * k, 1)[0] = key;
    machine.integers(at + 16 * k + 8, 2).set([(common ? 8 : 0) | (Number(uniform) << 16), 8 * slot]);
  });
  const hasCommon = channels.some(({ common }) => common);
  machine.code.allocateNoise(at, channels.length, hasCommon, machine.allocateForEach(4 * (CHUNK + 1)));
  const inChunks = machine.job(['list', 'members'], (chunk, { list, members }) =>
    machine.code.drawNoise(list + 4 * chunk * CHUNK, Math.min(CHUNK, members - chunk * CHUNK)),
  );
  return (list, members) => inChunks(Math.ceil(members / CHUNK), { list, members });
}

// How much memory a run could still get.
import { existsSync, readFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { dirname, join } from 'node:path';

/** The two versions of cgroups: where each is mounted, and its names for the limit, the use and the file cache. */
const VERSIONS = [
  { line: /^0::(.*)$/m, mount: '', limit: 'memory.max', use: 'memory.current', cache: /^(?:in)?active_file (\d+)/gm },
  {
    line: /^\d+:(?:\w+,)*memory(?:,\w+)*:(.*)$/m,
    mount: 'memory',
    limit: 'memory.limit_in_bytes',
    use: 'memory.usage_in_bytes',
    cache: /^total_(?:in)?active_file (\d+)/gm,
  },
];

/** The least that this process's groups and those above leave. The kernel gives file cache up on demand, so it is free. */
export function roomInGroups(root = '/'): number {
  const read = (...path: string[]): string =>
    existsSync(join(root, ...path)) ? readFileSync(join(root, ...path), 'utf8') : '';
  let room = Infinity;
  for (const { line, mount, limit, use, cache } of VERSIONS) {
    for (
      let group = line.exec(read('proc/self/cgroup'))?.[1];
      group;
      group = group === dirname(group) ? '' : dirname(group)
    ) {
      const [most, used, kinds] = [limit, use, 'memory.stat'].map((file) =>
        read('sys/fs/cgroup', mount, group ?? '', file),
      );
      const cached = [...kinds.matchAll(cache)].reduce((sum, [, bytes]) => sum + Number(bytes), 0);
      if (Number(most) > 0) room = Math.min(room, Number(most) - Number(used) + cached);
    }
  }
  return room;
}

export function freeMemory(): number {
  // macOS counts its file cache as used, so what it calls free says little.
  if (process.platform === 'darwin') return Infinity;
  return Math.min(freemem(), process.platform === 'linux' ? roomInGroups() : Infinity);
}

// Other Nodes than this one, for the checks of what users' machines have.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from './paths.js';

/**
 * conda-forge's build, which is cached. Undefined without micromamba.
 * @param {string} version
 */
export function otherNode(version, { windows = false } = {}) {
  const prefix = join(cacheFolder, `node-${version}${windows ? '-windows' : ''}`);
  const program = join(prefix, windows ? 'node.exe' : 'bin/node');
  if (existsSync(program)) return program;
  const platform = windows ? ['--platform', 'win-64', '--no-deps'] : [];
  const args = ['create', '-y', '-p', prefix, '-c', 'conda-forge', ...platform, `nodejs=${version}`];
  if (spawnSync('micromamba', args, { stdio: 'ignore', timeout: 600_000 }).status === 0) return program;
  rmSync(prefix, { recursive: true, force: true });
  return undefined;
}

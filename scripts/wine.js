// Runs the command line on Windows's Node under wine, against a database that this system wrote, and back.
// Argument: a node.exe, if micromamba is not there to fetch one.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { prepareCheckout } from './lib/checkout.js';
import { otherNode } from './lib/other-node.js';
import { cacheFolder, fail, root, say } from './lib/paths.js';
import { installPackages, packagesFor } from './lib/system.js';

const TYPED = [
  'scalar theta = uniform(0, 2*pi)',
  'periodic theta = 2*pi',
  'vector x = normal()',
  'dtheta/dt = mean_j(sin(theta_j - theta)) + 0.3 * noise',
  'dx/dt = mean_j((x_j - x) * exp(-norm(x_j - x))) + 0.1 * noise',
];
const DESIGNS = [
  { name: 'κ and τ', replicates: 40, sweep: { method: ['full', 'rbm-1', 'rbm-r', 'mc'] } },
  { particles: 4096, dimension: 2, endTime: 0.5, replicates: 1, integrator: 'rk4', method: 'full' },
  { model: { equations: TYPED }, dimension: 2, replicates: 20, observables: ['errorX', 'c = mean(cos(theta))'] },
];

prepareCheckout();
installPackages(packagesFor({ wine: 'wine' }));
const node = process.argv[2]
  ? resolve(process.argv[2])
  : (otherNode('22', { windows: true }) ?? fail('micromamba could not fetch Node. Name a node.exe of 22.14 or later.'));
const folder = mkdtempSync(join(tmpdir(), 'flockbench-wine-'));
const env = { ...process.env, WINEPREFIX: join(cacheFolder, 'wine'), WINEDEBUG: '-all', FLOCKBENCH_HOME: 'home' };

/**
 * Output goes to files, because wine cannot write to this system's pipes.
 * @param {string} program
 * @param {string[]} args
 */
function output(program, ...args) {
  const paths = ['out', 'err'].map((name) => join(folder, name));
  const files = paths.map((path) => openSync(path, 'w'));
  const { status } = spawnSync(program, args, { cwd: folder, env, stdio: ['ignore', ...files] });
  files.forEach((file) => closeSync(file));
  const [out, err] = paths.map((path) => readFileSync(path, 'utf8'));
  assert.equal(status, 0, `${args.join(' ')}\n${err}`);
  return out;
}

/** @type {Record<string, (...args: string[]) => string>} */
const SYSTEMS = {
  linux: (...args) => output(process.execPath, join(root, 'scripts/flockbench.js'), ...args),
  windows: (...args) => output('wine', node, `Z:${join(root, 'out/main/cli.js')}`, ...args),
};

try {
  output('wine', 'winecfg', '-v', 'win10');
  DESIGNS.forEach((design, k) => {
    const id = String(k + 1);
    writeFileSync(join(folder, 'design.json'), JSON.stringify(design));
    for (const [name, run] of Object.entries(SYSTEMS)) run('run', 'design.json', '--db', `${name}.db`);
    SYSTEMS.windows('verify', id, '--db', 'linux.db');
    SYSTEMS.linux('verify', id, '--db', 'windows.db');
    const [ours, theirs] = Object.entries(SYSTEMS).map(([name, run]) =>
      run('export', id, '--table', 'runs', '--db', `${name}.db`),
    );
    assert.equal(theirs, ours);
    say(`Experiment ${id}: each system verifies the other's runs, and exports the same ${ours.length} bytes.`);
  });
  SYSTEMS.windows('label', '1', '--tags', 'tag:x', '--star', '--db', 'windows.db');
  SYSTEMS.windows('merge', 'linux.db', '--db', 'windows.db');
  SYSTEMS.windows('backup', 'copy.db', '--db', 'windows.db');
  assert.equal(JSON.parse(SYSTEMS.linux('list', '--json', '--db', 'copy.db')).length, 2 * DESIGNS.length);
  assert.match(SYSTEMS.windows('list', '--db', 'copy.db'), /κ and τ/);
  say(`Labels, merging and backups work on Windows's Node ${output('wine', node, '-v').trim()}.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

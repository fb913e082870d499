// Sets everything up, and runs vitest on Electron's Node. Arguments go to vitest.
import { spawn } from 'node:child_process';
import { prepareCheckout, tool } from './lib/checkout.js';
import { follow, readyElectron } from './lib/launch.js';
import { root } from './lib/paths.js';
import { hasCommand, hasDisplay, installPackages, succeeds } from './lib/system.js';

prepareCheckout();
const { executable, folder } = readyElectron();

if (process.platform === 'linux') {
  const lacking = (commands) =>
    Object.entries(commands).flatMap(([command, name]) => (hasCommand(command) ? [] : [name]));
  installPackages(hasDisplay ? [] : lacking({ 'xvfb-run': 'xvfb', xauth: 'xauth' }));
  // Without these, their tests are skipped, except in CI, where they fail.
  const extras = lacking({
    pdftotext: 'poppler-utils',
    slurmctld: 'slurmctld',
    slurmd: 'slurmd',
    sbatch: 'slurm-client',
    munged: 'munge',
  });
  installPackages([...extras, ...(succeeds('/usr/bin/python3', '-c', 'import numpy') ? [] : ['python3-numpy'])], {
    optional: true,
  });
}

const vitest = [executable, tool('vitest/vitest.mjs'), 'run', ...process.argv.slice(2)];
const [command, ...args] = hasDisplay ? vitest : ['xvfb-run', '-a', '-s', '-screen 0 1920x1200x24', ...vitest];
const env = {
  ...process.env,
  ELECTRON_RUN_AS_NODE: '1',
  ELECTRON_OVERRIDE_DIST_PATH: folder,
  FLOCKBENCH_HOST_NODE: process.execPath,
};
process.exitCode = await follow(spawn(command, args, { cwd: root, stdio: 'inherit', env }));

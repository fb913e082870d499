import { spawn } from 'node:child_process';
import { prepareCheckout } from './checkout.js';
import { follow, readyElectron } from './launch.js';
import { root } from './paths.js';
import { hasDisplay, installPackages, packagesFor } from './system.js';

/**
 * Runs a script on Electron's Node in a built checkout, under Xvfb when there is no display.
 * @param {string[]} script
 * @param {Record<string, string>} env
 */
export async function runOnElectron(script, env = {}) {
  prepareCheckout();
  const { executable, folder } = readyElectron();
  if (!hasDisplay) installPackages(packagesFor({ 'xvfb-run': 'xvfb', xauth: 'xauth' }));
  const [command, ...args] = [
    ...(hasDisplay ? [] : ['xvfb-run', '-a', '-s', '-screen 0 1920x1200x24']),
    executable,
    ...script,
  ];
  const own = {
    ELECTRON_RUN_AS_NODE: '1',
    ELECTRON_OVERRIDE_DIST_PATH: folder,
    FLOCKBENCH_HOST_NODE: process.execPath,
  };
  process.exitCode = await follow(
    spawn(command, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...own, ...env } }),
  );
}

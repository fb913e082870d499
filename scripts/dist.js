// Builds the desktop application for this system. Argument: the folder to build in.
import { execFileSync } from 'node:child_process';
import { basename, join, resolve } from 'node:path';
import { prepareCheckout } from './lib/checkout.js';
import { buildDeb } from './lib/deb.js';
import { readyElectron } from './lib/launch.js';
import { manifest, root, say } from './lib/paths.js';
import { hasCommand } from './lib/system.js';

prepareCheckout();
const output = resolve(process.argv[2] ?? join(root, 'dist'));
const { folder, executable } = readyElectron();
const electronVersion = execFileSync(executable, ['-p', 'process.versions.electron'], {
  encoding: 'utf8',
  env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
}).trim();

const { build } = await import('electron-builder');
await build({
  projectDir: root,
  publish: 'never',
  config: {
    extends: join(root, 'electron-builder.yml'),
    electronDist: folder,
    electronVersion,
    directories: { output },
  },
});

if (process.platform === 'linux') {
  const unpacked = join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  const name = `flockbench-${manifest.version}-linux-${process.arch}`;
  const archive = join(output, `${name}.tar.gz`);
  execFileSync('tar', [
    '--owner=0',
    '--group=0',
    `--transform=s,^${basename(unpacked)},${name},`,
    '-czf',
    archive,
    '-C',
    output,
    basename(unpacked),
  ]);
  say(`Built ${unpacked}\nBuilt ${archive}`);
  if (hasCommand('dpkg-deb')) say(`Built ${buildDeb(unpacked, output)}`);
  else say('dpkg-deb was not found, so no .deb is built.');
}

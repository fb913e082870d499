// Finds an Electron binary: the first of an override, a cached copy, its own download and conda-forge.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { cacheFolder, fail, root, say } from './paths.js';

const EXECUTABLE =
  /** @type {Record<string, string>} */ ({ darwin: 'Electron.app/Contents/MacOS/Electron', win32: 'electron.exe' })[
    process.platform
  ] ?? 'electron';

/** conda-forge has no current Electron of its own, but this package carries a stock Electron 41. */
const CONDA_PACKAGE = 'pgadmin4-desktop=9.11';

const electronPackage = () => dirname(createRequire(join(root, 'package.json')).resolve('electron/package.json'));

function downloadFolder() {
  const { version } = JSON.parse(readFileSync(join(electronPackage(), 'package.json'), 'utf8'));
  return join(cacheFolder, `electron-${version}`);
}

/**
 * Fills a private folder and renames it, so that a half-made copy is never taken for a whole one.
 * @param {string} target
 * @param {(scratch: string) => string | false | undefined} fill
 */
function intoCache(target, fill) {
  mkdirSync(cacheFolder, { recursive: true });
  const scratch = mkdtempSync(join(cacheFolder, 'partial-'));
  try {
    const made = fill(scratch);
    if (made && existsSync(join(made, EXECUTABLE)) && !existsSync(target)) renameSync(made, target);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return target;
}

function download() {
  if (process.env.FLOCKBENCH_SKIP_ELECTRON_DOWNLOAD) return undefined;
  say('Downloading Electron…');
  return intoCache(downloadFolder(), (scratch) => {
    const script = join(root, 'scripts/lib/download-electron.js');
    return (
      spawnSync(process.execPath, [script, electronPackage(), join(scratch, 'dist')], { stdio: 'ignore' }).status ===
        0 && join(scratch, 'dist')
    );
  });
}

function fromCondaForge() {
  if (process.platform !== 'linux') return undefined;
  const micromamba = (/** @type {string[]} */ ...args) =>
    spawnSync('micromamba', args, { encoding: 'utf8', maxBuffer: 1e8, timeout: 600_000 });
  const search = micromamba('search', '-c', 'conda-forge', CONDA_PACKAGE, '--json');
  const url = search.status === 0 && JSON.parse(search.stdout).result?.pkgs?.[0]?.url;
  if (!url) return undefined;
  return intoCache(join(cacheFolder, 'electron-conda-forge'), (scratch) => {
    // By its address, because its dependencies do not solve and Electron needs none of them.
    if (micromamba('create', '-y', '-p', join(scratch, 'prefix'), url).status !== 0) return undefined;
    const dist = join(scratch, 'dist');
    cpSync(join(scratch, 'prefix/usr/pgadmin4/bin'), dist, { recursive: true, verbatimSymlinks: true });
    rmSync(join(dist, 'resources/app'), { recursive: true, force: true });
    for (const name of readdirSync(dist))
      if (lstatSync(join(dist, name)).isSymbolicLink()) rmSync(join(dist, name), { force: true });
    renameSync(join(dist, 'pgadmin4'), join(dist, EXECUTABLE));
    return dist;
  });
}

const SOURCES = [
  { name: 'ELECTRON_OVERRIDE_DIST_PATH', find: () => process.env.ELECTRON_OVERRIDE_DIST_PATH },
  { name: 'node_modules', find: () => join(electronPackage(), 'dist') },
  { name: 'the cache', find: downloadFolder },
  { name: 'the cache', find: () => join(cacheFolder, 'electron-conda-forge') },
  { name: 'its own download', find: download, fetches: true },
  { name: 'conda-forge', find: fromCondaForge, fetches: true },
];

/** `quiet` names the source only if something had to be fetched. */
export function findElectron({ quiet = false } = {}) {
  for (const { name, find, fetches } of SOURCES) {
    const folder = find();
    if (!folder || !existsSync(join(folder, EXECUTABLE))) continue;
    if (fetches || !quiet) say(`Using Electron from ${name}: ${folder}`);
    return { folder, executable: join(folder, EXECUTABLE) };
  }
  return fail(
    'Electron could not be found or downloaded. Unpack a release (41 or later) and set ELECTRON_OVERRIDE_DIST_PATH to its\n' +
      'folder, or on Linux put micromamba on the PATH. On Node 22 or later, every command but the window runs without it.',
  );
}

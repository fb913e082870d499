// Installs and builds a checkout, each only when something has changed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fail, isCheckout, root, say } from './paths.js';

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found ? [path] : [];
  return readdirSync(path, { withFileTypes: true })
    .filter(({ name }) => name !== 'generated')
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(path + sep + entry.name) : [path + sep + entry.name]))
    .sort();
}

/** @param {string[]} files */
function digestOf(files) {
  const { createHash } = /** @type {typeof import('node:crypto')} */ (process.getBuiltinModule('node:crypto'));
  const hash = createHash('sha1');
  for (const file of files) hash.update(file.slice(root.length)).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * Does the work unless the stamp shows that it was done for these very files. They are read only if their
 * names, sizes or times have changed.
 * @param {string} stamp
 * @param {string[]} files
 * @param {() => void} work
 */
function whenChanged(stamp, files, work) {
  const path = join(root, stamp);
  const [knownDigest, knownTimes] = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  const times = JSON.stringify(
    files.map((file) => {
      const { size, mtimeMs } = statSync(file);
      return [file.slice(root.length), size, mtimeMs];
    }),
  );
  if (times === knownTimes) return;
  const digest = digestOf(files);
  if (digest !== knownDigest) work();
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${digest}\n${times}`);
  } catch (error) {
    // A checkout that is built but read-only only starts a little later.
    if (digest !== knownDigest) throw error;
  }
}

const inputs = (/** @type {string[]} */ ...paths) => paths.flatMap((path) => filesUnder(join(root, path)));

/**
 * Shows a step's output only if it fails.
 * @param {string} command
 * @param {string[]} args
 */
function step(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 1e8,
    ...options,
  });
  if (status !== 0)
    fail(`${stdout ?? ''}${stderr ?? ''}${error?.message ?? ''}\nThis step failed: ${command} ${args.join(' ')}`);
}

/** @param {string} path */
export function tool(path) {
  return join(root, 'node_modules', path);
}

function install() {
  whenChanged('node_modules/.flockbench-installed', inputs('package-lock.json'), () => {
    say('Installing dependencies…');
    // The flags undo what an outer `npm install --global` or `npm pack` passes down.
    const flags = [
      '--global=false',
      '--prefix',
      '.',
      '--ignore-scripts',
      '--include=dev',
      '--no-audit',
      '--no-fund',
      '--no-save',
      '--dry-run=false',
    ];
    step('npm', ['install', ...flags], { shell: process.platform === 'win32' });
  });
}

function build() {
  const source = inputs('src');
  whenChanged(
    'src/engine/generated/.built',
    [
      ...source.filter((file) => /[\\/](wasm|codes)[\\/]/.test(file.slice(root.length))),
      ...inputs('scripts/lib/wasm.js', 'package-lock.json'),
    ],
    () => {
      say('Compiling the vector code…');
      step(process.execPath, ['scripts/lib/wasm.js']);
    },
  );
  whenChanged(
    'out/.built',
    [...source, ...inputs('resources', 'electron.vite.config.ts', 'package.json', 'package-lock.json')],
    () => {
      say('Building…');
      step(process.execPath, [tool('electron-vite/bin/electron-vite.js'), 'build']);
    },
  );
}

/** The types of `flockbench/engine`, with the file endings that Node's module resolution asks for. */
export function buildTypes() {
  whenChanged('out/types/.built', inputs('src/engine', 'tsconfig.engine.json'), () => {
    rmSync(join(root, 'out/types'), { recursive: true, force: true });
    step(process.execPath, [tool('typescript/bin/tsc'), '-p', 'tsconfig.engine.json']);
    for (const file of filesUnder(join(root, 'out/types'))) {
      const ending = (/** @type {string} */ path) =>
        existsSync(join(dirname(file), `${path}.d.ts`)) ? '.js' : '/index.js';
      writeFileSync(
        file,
        readFileSync(file, 'utf8').replace(
          /(from |import\()['"](\.[^'"]*)['"]/g,
          (_, lead, path) => `${lead}'${path}${ending(path)}'`,
        ),
      );
    }
  });
}

export function prepareCheckout() {
  if (!isCheckout) return;
  install();
  build();
}

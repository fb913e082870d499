// Installs and builds a checkout, each only when something has changed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fail, isCheckout, root, say } from './paths.js';

function filesUnder(path) {
  if (!existsSync(path) || path.endsWith('generated')) return [];
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/** Does the work unless the stamp shows that it was done for these very inputs. */
function whenChanged(stamp, inputs, work) {
  const hash = createHash('sha1');
  for (const file of inputs.flatMap((input) => filesUnder(join(root, input))))
    hash.update(file.slice(root.length)).update(readFileSync(file));
  const digest = hash.digest('hex');
  const path = join(root, stamp);
  if (existsSync(path) && readFileSync(path, 'utf8') === digest) return;
  work();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, digest);
}

/** Shows a step's output only if it fails. */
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

export function tool(path) {
  return join(root, 'node_modules', path);
}

function install() {
  whenChanged('node_modules/.flockbench-installed', ['package-lock.json'], () => {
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
  whenChanged(
    'src/engine/generated/.built',
    ['src/engine/wasm', 'src/engine/codes.ts', 'scripts/lib/wasm.js', 'package-lock.json'],
    () => {
      say('Compiling the vector code…');
      step(process.execPath, ['scripts/lib/wasm.js']);
    },
  );
  whenChanged(
    'out/.built',
    ['src', 'resources', 'electron.vite.config.ts', 'package.json', 'package-lock.json'],
    () => {
      say('Building…');
      step(process.execPath, [tool('electron-vite/bin/electron-vite.js'), 'build']);
    },
  );
}

/** The types of `flockbench/engine`, with the file endings that Node's module resolution asks for. */
export function buildTypes() {
  whenChanged('out/types/.built', ['src/engine', 'tsconfig.engine.json'], () => {
    rmSync(join(root, 'out/types'), { recursive: true, force: true });
    step(process.execPath, [tool('typescript/bin/tsc'), '-p', 'tsconfig.engine.json']);
    for (const file of filesUnder(join(root, 'out/types'))) {
      const ending = (path) => (existsSync(join(dirname(file), `${path}.d.ts`)) ? '.js' : '/index.js');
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

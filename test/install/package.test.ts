// Installs from a copy of the working tree, as a user would from a clone.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, lacks, newFolder, place } from '../support/cli';
import { soon } from '../support/e2e';
import { keyboard, mouse } from '../support/hands';
import { followTutorial } from '../support/tutorial';

const MINUTES = 300_000;
const clone = join(newFolder(), 'clone');
const tarballs = newFolder();

/** Without what `npm test` has put there, so that these are a new shell's commands. */
const CLEAN = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|ELECTRON_RUN|INIT_CWD|NODE_ENV)/.test(name),
  ),
);

async function run(cwd, command, args, env = {}) {
  const { stdout } = await promisify(execFile)(command, args, {
    cwd,
    env: { ...CLEAN, npm_config_prefer_offline: 'true', npm_config_audit: 'false', ...env },
    maxBuffer: 1e8,
  });
  return stdout;
}

beforeAll(async () => {
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  }).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(clone, file));
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'Copy'],
  ])
    await run(clone, 'git', args);
});

test(
  '`npm start` in a new clone with no display runs an example, and `npm pack` packs',
  { timeout: MINUTES },
  async () => {
    const output = await run(clone, 'npm', ['start'], { DISPLAY: '', WAYLAND_DISPLAY: '' });
    const paths = [/^Figure: (.*\.png)$/m, /^CSV: (.*\.csv)$/m].map((pattern) => pattern.exec(output)[1]);
    expect(paths.map(existsSync)).toEqual([true, true]);
    await run(clone, 'npm', ['pack', '--pack-destination', tarballs]);
    expect(await run(clone, 'git', ['status', '--porcelain'])).toBe('');
  },
);

async function expectWorking(command) {
  const here = place();
  const env = { FLOCKBENCH_HOME: here.env.FLOCKBENCH_HOME };
  expect(
    JSON.parse(await run(here.folder, command, ['run', here.write('design.json', {}), '--json'], env)),
  ).toMatchObject({ status: 'done', runs: 100 });
  await run(here.folder, command, ['models', 'leader', '--out', 'made'], env);
  await run(
    here.folder,
    command,
    ['figure', '1', '--out', 'made/a.pdf', '--out', 'made/a.svg', '--font', 'serif'],
    env,
  );
  expect(readdirSync(here.path('made'))).toHaveLength(4);

  // The page sets its title once it has heard from the main process.
  const name = `${basename(here.folder)}.db`;
  const window = spawn(command, ['--db', here.path(name)], {
    cwd: here.folder,
    env: { ...CLEAN, ...env },
    stdio: 'ignore',
  });
  try {
    if (!lacks('xwininfo'))
      await soon(() => run(here.folder, 'xwininfo', ['-root', '-tree'], { LC_ALL: 'C.UTF-8' })).toContain(`"${name}`);
  } finally {
    window.kill();
    await once(window, 'exit');
  }
}

const tarball = () => join(tarballs, readdirSync(tarballs)[0]);

async function installGlobally(...source) {
  const prefix = newFolder();
  await run(prefix, 'npm', ['install', '-g', '--prefix', prefix, ...source]);
  await expectWorking(join(prefix, 'bin/flockbench'));
  return join(prefix, 'lib/node_modules/flockbench');
}

test('the tarball installs globally', { timeout: MINUTES }, () => installGlobally(tarball()));

test.runIf(process.env.ALL_INSTALLS)(
  'git installs globally, and the tutorial works there as in the clone',
  async () => {
    const installed = await installGlobally('--install-links', `git+file://${clone}`);
    const figures = await followTutorial(mouse, clone);
    expect(figures[0]).toContain('fitted order 0.50');
    for (const hands of [mouse, keyboard]) expect(await followTutorial(hands, installed)).toEqual(figures);
  },
);

test('the tarball installs into another project, with the typed engine', { timeout: MINUTES }, async () => {
  const project = place();
  project.write('package.json', { private: true, type: 'module' });
  await run(project.folder, 'npm', ['install', tarball()]);
  await expectWorking(project.path('node_modules/.bin/flockbench'));

  mkdirSync(project.path('src'));
  project.write(
    'src/use.ts',
    `import { runDesign } from 'flockbench/engine';
// @ts-expect-error There is no such method.
export const wrong = () => runDesign({ method: 'none' });
const times: number[] = runDesign({ replicates: 2, endTime: 0.2 })[0].times;
runDesign({ model: { equations: ['scalar a = normal()', 'da/dt = mean(a) - a'] }, replicates: 2 });
console.log(times.join());`,
  );
  await run(project.folder, process.env.FLOCKBENCH_HOST_NODE, [
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'src/use.ts',
  ]);
  for (const name of ['electron', 'better-sqlite3', 'piscina'])
    rmSync(project.path(`node_modules/${name}`), { recursive: true });
  expect(await run(project.folder, process.env.FLOCKBENCH_HOST_NODE, ['src/use.js'])).toBe('0,0.1,0.2\n');
});

// Runs what the manual shows. A page's examples share a folder and a history, and run in order.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findPython } from '../scripts/lib/system.js';
import { FIELDS } from '../src/engine/design/fields';
import { LIMITS } from '../src/engine/base/limits';
import { count } from '../src/engine/base/text';
import { CLI, ROOT, lacks, place } from './support/cli';
import { keyboard } from './support/hands';
import { startSlurm } from './support/slurm';
import { followTutorial } from './support/tutorial';

const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(sh|json|python|js)\n([^]*?)^```/gm)].map(([, language, code]) => ({
    language,
    code,
  }));
const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

/** Returns the folder, and what each example printed. */
function runExamples(page, extra = {}) {
  const here = place(undefined, extra);
  chmodSync(here.path(here.write('flockbench', `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`)), 0o755);
  mkdirSync(here.path('node_modules'));
  symlinkSync(ROOT, here.path('node_modules/flockbench'));
  const env = { ...here.env, PATH: `${here.folder}:${here.env.PATH}` };
  const printed = blocksOf(page).map(({ language, code }) => {
    const [command, ...args] = {
      sh: ['sh', '-ec', code],
      json: ['flockbench', 'check', here.write('example.json', code)],
      python: [findPython(), '-c', code],
      js: [process.execPath, '--input-type=module', '-e', code],
    }[language];
    const { status, stdout, stderr } = spawnSync(command, args, { cwd: here.folder, env, encoding: 'utf8' });
    expect(status, `${code}\n${stderr}`).toBe(0);
    return stdout;
  });
  expect(printed.length).toBeGreaterThan(0);
  return { here, printed };
}

const SPECIAL = ['docs/clusters.md', 'docs/data-formats.md', 'docs/methods.md', 'docs/tutorial.md'];

test.each(PAGES.filter((page) => blocksOf(page).length && !SPECIAL.includes(page)))(
  'the examples of %s run',
  (page) => {
    runExamples(page);
  },
);

test.skipIf(!process.env.CI && !findPython())('Python reads the same mean from the CSV and from the database', () => {
  const { here, printed } = runExamples('docs/data-formats.md');
  const { mean } = here.table(1, '--db', 'tracks.db').find(({ observable, t }) => observable === 'ssdV' && t === '1');
  expect(printed.slice(1).map(Number)).toEqual([expect.closeTo(Number(mean), 12), expect.closeTo(Number(mean), 12)]);
});

test.skipIf(!process.env.CI && !findPython())('a scheme from NumPy has the order that the manual says', () => {
  expect(runExamples('docs/methods.md').printed[1]).toMatch(/Given: fitted order 2\.00/);
});

test.skipIf(lacks('slurmctld', 'slurmd', 'sbatch', 'munged'))('the cluster examples run on a real Slurm', async () => {
  const slurm = await startSlurm();
  onTestFinished(slurm.stop);
  expect(runExamples('docs/clusters.md', slurm.env).printed[1]).toMatch(/Experiment 2 .* is done/);
});

test("the tutorial's steps, by keyboard alone, give the figures of its commands", async () => {
  const { here } = runExamples('docs/tutorial.md');
  expect(await followTutorial(keyboard)).toEqual(['order.csv', 'phases.csv'].map(here.read));
});

test('every command, key and limit is in the manual', () => {
  const help = execFileSync(process.execPath, [CLI, '--help'], { encoding: 'utf8' });
  const commands = [
    ...help
      .split('Commands:')[1]
      .split('Try:')[0]
      .matchAll(/^ {2}([a-z-]+)/gm),
  ]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  expect(commands.filter((name) => !textOf('docs/commands.md').includes(`\`${name}`))).toEqual([]);
  const page = textOf('docs/experiment-file.md');
  const keys = [...FIELDS]
    .filter(([key, { properties }]) => !properties && !/^(\$|initial\.columns\.)/.test(key))
    .map(([key]) => key.replace('model.kernel.', ''));
  expect(keys.filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
  const { bytesPerWorker, fileBytes, workers, ...counts } = LIMITS;
  expect(
    [...Object.values(counts).map(count), `${bytesPerWorker / 1e9} GB`, `${fileBytes / 1e6} MB`].filter(
      (limit) => !page.includes(limit),
    ),
  ).toEqual([]);
});

test('every link leads somewhere', () => {
  const headingsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...PAGES].flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
        return !existsSync(path) || (anchor && !headingsOf(path).includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
});

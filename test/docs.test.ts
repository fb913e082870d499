// Runs what the manual shows. A page's examples share a folder and a history, and run in order.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findPython } from '../scripts/lib/system.js';
import { once } from '../src/engine/base/once';
import { FIELDS } from '../src/engine/design/fields';
import { LIMITS } from '../src/engine/base/limits';
import { count } from '../src/engine/base/text';
import { CLI, ROOT, lacks, place } from './support/cli';
import { soon, windowOn } from './support/e2e';
import { keyboard, mouse } from './support/hands';
import { startSlurm } from './support/slurm';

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

const tutorial = once(() => runExamples('docs/tutorial.md').here);

test.each(Object.entries({ mouse, keyboard }))(
  "the tutorial's steps give the figures of its commands, by %s",
  async (_, hands) => {
    const [commands, here] = [tutorial(), place()];
    const window = await windowOn(here);
    const { page, field, button, sees, finished, drawn, choose: answer, picture } = window;
    const { press, type, choose } = hands(window);
    async function pick(menu, item) {
      await press(button(menu));
      await press(page.locator(':popover-open').getByRole('button', { name: item }).first());
      await page.locator(':popover-open').waitFor({ state: 'detached' });
    }
    async function fill(texts) {
      for (const [label, text] of Object.entries(texts)) await type(field(label), text);
    }
    async function expectFigure(name) {
      await drawn();
      for (const [ending, item] of Object.entries({ pdf: 'Figure as PDF', csv: 'Plotted numbers' })) {
        await answer(here.path(`${name}.${ending}`));
        await pick('Export', item);
        await sees(`Saved ${here.path(`${name}.${ending}`)}`);
      }
      expect([here.read(`${name}.pdf`).slice(0, 4), here.read(`${name}.csv`)]).toEqual([
        '%PDF',
        commands.read(`${name}.csv`),
      ]);
    }

    await fill({ Name: 'Order in tau' });
    for (const name of ['Sweep method', 'RBM-1', 'Sweep period']) await press(button(name));
    await fill({
      'Period τ': '0.1 to 0.0125 times 0.5',
      'End time T': '4',
      Replicates: '400',
      'Time step dt': '0.0125',
    });
    await sees('8 cases · 3,200 runs');
    await press(button('Run'));
    await finished();
    await choose(field('Observable'), 'Velocity ℓ²-error');
    for (const name of ['Add to Compare', 'Plot']) await press(button(name));
    await choose(field('Kind'), 'Convergence');
    await press(button('Style'));
    await choose(field('Size'), 'One column');
    await expectFigure('order');

    await pick('Open', 'A new figure');
    await press(page.getByRole('navigation').getByRole('button', { name: 'Design' }));
    await pick('Start from', 'The paper’s setting');
    await pick('Change', 'A blank page');
    await type(field('Equations'), commands.read('phases.txt').trim());
    await field('Slide sigma').waitFor();
    await soon(async () => (await picture('[aria-label="The particles of the design"]')).coloured).toBeGreaterThan(100);
    await choose(field('Method'), 'RBM-1');
    await fill({ 'Period τ': '0.02', 'End time T': '20', Replicates: '4', 'Particles N': '200' });
    for (const name of ['Sweep K', 'Sweep sigma']) await press(button(name));
    await fill({
      K: '0.5 to 4 step 0.5',
      'sigma σ': '0.25 to 2 step 0.25',
      'New outcome': 'inStep = mean(order, 15, 20)',
    });
    await page.keyboard.press('Enter');
    await sees('64 cases · 256 runs');
    await press(button('Run'));
    await sees('64 cases', window.pane);
    await finished();
    for (const name of ['Add to Compare', 'Plot']) await press(button(name));
    await fill({ Boundary: 'K = sigma^2' });
    await page.keyboard.press('Enter');
    await expectFigure('phases');
  },
);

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

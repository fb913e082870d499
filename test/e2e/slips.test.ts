// A hurried researcher in the real window: nothing typed is lost, and only what was chosen is hit.
import { copyFileSync, existsSync, readFileSync, renameSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/engine/base/random';
import { place, query } from '../support/cli';
import { soon, startBare, windowOn } from '../support/e2e';

const TRACKS = [
  'id,frame,x,y,z',
  ...[0, 1, 2].flatMap((frame) => [1, 2, 3].map((id) => [id, frame, id + frame / 4, id * id, 7])),
].join('\n');
const seed = place();
seed.run({ name: 'alpha', method: 'full', endTime: 1, dt: 0.1 });
seed.run({
  name: 'beta',
  replicates: 8,
  endTime: 1,
  initial: { file: seed.write('tracks.csv', TRACKS) },
  method: 'rbm-1',
});
seed.run({ name: 'gamma', replicates: 8, endTime: 1, sweep: { batchSize: [2, 4] } });
seed.cli('run', seed.write('wild.json', { name: 'delta', replicates: 2, model: { coupling: 900 } }));

function seeded() {
  const here = place();
  copyFileSync(seed.db, here.db);
  return here;
}

const trashOf = (here) => query(here.db, 'SELECT name FROM experiments WHERE trashed ORDER BY id').flat();

/** As by the window's own button. */
async function quit({ app }) {
  const gone = app.waitForEvent('close');
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await gone;
}

test('what is typed in Design is what is run, saved, kept and shown again', async () => {
  const here = place();
  const first = await windowOn(here);
  const { page, field, button, menu, sees, choose } = first;
  await button('Sweep batch size').click();
  await field('Batch size p').fill('');
  await field('Batch size p').pressSequentially('2 to 32 tmies 2');
  await choose(here.path('saved.json'));
  for (const command of ['run', 'save']) {
    await menu(command);
    await sees('Batch size: "tmies" does not belong there', page.getByRole('complementary'));
    await button('Dismiss').click();
  }
  expect([query(here.db, 'SELECT id FROM experiments'), existsSync(here.path('saved.json'))]).toEqual([[], false]);

  await button('Sweep batch size').click();
  await button('Sweep batch size').click();
  expect(await field('Batch size p').inputValue()).toBe('2 to 32 tmies 2');
  await button('Add another sweep').click();
  await sees('Sweep 1, Batch size:');
  expect(await field('Batch size p').getAttribute('aria-invalid')).toBeNull();
  await field('Kernel ψ').selectOption('expression');
  await field('Formula').fill('1/(2+r)');
  await field('Kernel ψ').selectOption('gaussian');
  await field('Particles N').fill('48');
  await choose(here.path(here.write('wrong.csv', 'not a table')));
  await button('Read a table…').click();
  await button('Draw the state instead').click();
  await field('Tags').fill('still typing');
  await quit(first);

  const again = await windowOn(here);
  await again.field('Kernel ψ').selectOption('expression');
  const values = await Promise.all(
    ['Batch size p', 'Formula', 'Particles N', 'Tags'].map((name) => again.field(name).inputValue()),
  );
  expect(values).toEqual(['2 to 32 tmies 2', '1/(2+r)', '48', 'still typing']);
  await soon(() => again.field('Batch size p').getAttribute('aria-invalid')).toBe('true');

  await again.choose(here.path(here.write('broken.json', { endTime: '2x' })));
  await again.menu('open');
  await again.sees('End time: "2x" is not allowed');
  await again.field('End time T').fill('1,000');
  await again.sees('Is it 1000 or 1.000?');
  await again.field('End time T').fill('1');
  for (const name of ['ssdV', 'ssdX', 'errorV']) await again.button(name).click();
  await again.sees('Observables: Choose at least one.');
  await again.resize(1024, 600);
  expect((await again.page.locator('.previews').boundingBox()).height).toBeGreaterThan(200);
});

test("a table's roles hold, its changes are seen, and a copy of an experiment can read it anew", async () => {
  const here = seeded();
  const { page, field, button, pick, sees, choose, menu } = await windowOn(here);
  await pick('Start from', 'alpha');
  await soon(() => field('Time step dt').inputValue()).toBe('0.1');
  await pick('Start from', 'beta');
  await sees('using the copy');
  expect(await field('Time step dt').inputValue()).toBe('');
  await field('Frame').fill('1');
  await sees('took frame 1');

  await choose(here.path(here.write('tracks.csv', TRACKS)));
  await button('tracks.csv').click();
  const roles = () => Promise.all(['id', 'frame', 'x', 'y', 'z'].map((name) => field(`Role of ${name}`).inputValue()));
  await soon(() => field('Frame').inputValue()).toBe('');
  await field('Frame').fill('1');
  await field('Role of x').selectOption('x2');
  await field('Role of z').selectOption('');
  await sees('N = 3, d = 2');
  expect(await roles()).toEqual(['id', 'time', 'x2', 'x1', '']);
  await field('Role of id').selectOption('');
  await sees('Give the columns their roles');
  expect(await roles()).toEqual(['', 'time', 'x2', 'x1', '']);
  await field('Role of id').selectOption('id');
  await sees('1 case');

  here.write('tracks.csv', `${TRACKS}\n4,1,0,0,0\n4,2,1,1,1`);
  utimesSync(here.path('tracks.csv'), 1, 1);
  await menu('run');
  await sees('has changed on the disk');
  await sees('N = 4, d = 2');
  expect(await page.getByText('initial.columns').count()).toBe(0);
});

test('History hits only the chosen experiment, and keeps a note that is still being typed', async () => {
  const here = seeded();
  const window = await windowOn(here);
  const { page, field, button, go, rows, sees } = window;
  const select = (name) => rows('Experiments').filter({ hasText: name }).click();
  await go('History');
  await field('Filter by status').selectOption('diverged');
  await sees('1 of 4');
  await field('Filter by status').selectOption({ index: 0 });
  await field('Filter by parameters').fill('N==64');
  await sees('3 of 4');
  await field('Filter by parameters').fill('method=rbmr');
  await sees('Did you mean "rbm-r"');
  await field('Filter by parameters').fill('');

  await select('alpha');
  await button('Add replicates').click();
  await sees('Nothing in this experiment differs');
  await page.keyboard.press('Escape');
  await button('Move to the trash').dblclick({ delay: 150 });
  await select('gamma');
  await button('Cases and runs').click();
  await page.getByRole('grid', { name: 'Runs' }).getByRole('button', { name: 'ssdV' }).click();
  await rows('Cases').nth(1).click();
  await sees('Case 2, replicate');
  expect(await page.getByRole('grid', { name: 'Runs' }).locator('[aria-sort=descending]').count()).toBe(1);
  await select('gamma');
  await page.keyboard.press('Delete');
  await sees('No experiment is selected');
  await page.keyboard.press('Delete');
  await field('Search').fill('ta');
  await select('beta');
  await field('Experiment name').fill('renamed');
  await soon(() => rows('Experiments').count()).toBe(1);
  await button('Move to the trash').click();
  await soon(() => trashOf(here)).toEqual(['alpha', 'renamed', 'gamma']);

  await select('delta');
  await button('Notes and provenance').click();
  await field('Notes').fill('the last word');
  await quit(window);
  expect(query(here.db, 'SELECT notes FROM experiments WHERE id = 4')).toEqual([['the last word']]);
});

test('a figure is kept as a draft, and is replaced or left without its data only knowingly', async () => {
  const here = seeded();
  const first = await windowOn(here);
  const { page, field, button, go, rows, sees, pick, menu, drawn } = first;
  await go('History');
  await rows('Experiments').filter({ hasText: 'gamma' }).click();
  await button('Add to Compare').click();
  await go('History');
  await field('Observable').selectOption('ssdX');
  await button('Add to Compare').click();
  await button('Remove this panel').click();
  await button('Undo').click();
  await button('Panel (b)').waitFor();
  await field('Figure name').fill('Spread');
  await menu('save');
  await sees('Saved “Spread”');
  expect(query(here.db, "SELECT spec ->> '$.panels[1].y' FROM figures")).toEqual([['ssdX']]);

  await pick('Open', 'A new figure');
  await pick('Add an experiment', 'beta');
  await field('Figure name').fill('Spread');
  await drawn();
  await button('Save').click();
  await sees('Replace the figure “Spread”?');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await field('Figure name').fill('Unsaved');
  await pick('Open', 'Spread');
  await field('Figure name').fill('Half typ');
  await quit(first);

  here.ok('delete', 3);
  const again = await windowOn(here);
  await again.go('Compare');
  expect(await again.field('Figure name').inputValue()).toBe('Half typ');
  await again.sees('Experiment 3 is in the trash');
  await again.button('Open').click();
  await again.sees('needs an experiment in the trash');
  await again.button(/^Unsaved/).click();
  await again.sees('beta');
  await again.go('History');
  await again.button('Trash').click();
  await again.button('Empty the trash…').click();
  await again.sees('needed by the saved figure “Spread”');
});

test('the queue cancels one at a time, and offers to resume after quitting', async () => {
  const here = place();
  const first = await windowOn(here);
  const { page, field, button, menu, go, sees, choose } = first;
  await field('Replicates').fill('400000');
  for (const count of [1, 2]) {
    await menu('run');
    await here.until(`SELECT count(*) = ${count} FROM experiments`);
    await page.getByRole('region', { name: 'Experiment' }).waitFor();
    await go('Design');
  }
  await sees('1 more');
  await button('Pause').dblclick({ delay: 200 });
  await here.until("SELECT status = 'running' FROM experiments WHERE id = 2");
  await button('1 more').click();
  await button('Cancel Experiment 1').dblclick({ delay: 200 });
  await choose(here.path('copy.db'));
  await menu('copy-database');
  await sees('copy.db');
  expect(query(here.path('copy.db'), "SELECT status = 'cancelled' FROM experiments")).toEqual([[1], [0]]);
  await quit(first);

  const again = await windowOn(here);
  await again.sees('1 experiment had not finished');
  await again.button('Resume').click();
  await here.until("SELECT status = 'running' FROM experiments WHERE id = 2");
});

test('Watch shows only the run that is named, from its start, and exports no empty frame', async () => {
  const here = seeded();
  here.run({ name: 'slow', replicates: 1, endTime: 0.1, observables: ['ssdV'] });
  query(
    here.db,
    "UPDATE cases SET parameters = json_set(parameters, '$.endTime', 1e8, '$.recordEvery', 1e9) WHERE experiment_id = 5",
  );
  const { page, field, button, go, pick, sees, saved, menu } = await windowOn(here);
  await go('Watch');
  await pick('Choose an experiment', 'gamma');
  await field('Time').fill('7');
  await menu('theme-dark');
  const png = readFileSync(here.path(await saved('frame.png', () => pick('Export frame', 'Image as PNG'))));
  const corner = await page.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
      return [...context.getImageData(0, 0, 1, 1).data];
    },
    [...png],
  );
  expect(corner).toEqual([255, 255, 255, 255]);
  await field('Colour by').fill('nrom(v)');
  await field('Colour by').press('Enter');
  await sees('"nrom" is not a function');
  expect(await field('Current time').textContent()).toBe('t = 0.7');
  await field('Replicate').fill('abc');
  await sees('"abc" is not allowed. Use a whole number from 1 to 8.');
  await field('Colour by').fill('');
  await field('Replicate').fill('2');
  await soon(() => field('Current time').textContent()).toBe('t = 0');

  await pick('gamma', 'slow');
  await sees('Replaying from the seed');
  expect(await button('Start from here').count()).toBe(0);
  await button('Stop').click();
  await button('Replay again').click();
  await sees('Replaying from the seed');
  await pick('slow', 'delta');
  await field('Time').fill('100');
  await soon(() => button('Start from here').isDisabled()).toBe(true);
  await button('Export frame').click();
  expect(await button('Image as PNG…').isDisabled()).toBe(true);
});

test('starting from a frame says that t starts again, if the model reads it', async () => {
  const here = place();
  here.run({
    name: 'Driven',
    model: { equations: ['scalar a = index', 'da/dt = sin(t)'] },
    method: 'full',
    endTime: 1,
  });
  const { field, button, go, pick, sees } = await windowOn(here);
  await go('Watch');
  await pick('Choose an experiment', 'Driven');
  await field('Time').fill('5');
  await button('Start from here').click();
  await sees('write (t + 0.5) for t');
});

test('a database that has been moved is not replaced by an empty one', async () => {
  const here = place();
  await quit(await windowOn(here, {}));
  renameSync(here.path('home/flockbench.db'), here.db);
  const { said, stop } = await startBare(here);
  await soon(said).toMatch(/the database is no longer there/);
  await stop();
  expect(existsSync(here.path('home/flockbench.db'))).toBe(false);
});

test('a random walk loses no typed text, and trashes only what was selected', async () => {
  const here = seeded();
  const random = new Random(14);
  const any = (items) => items[Math.floor(random.uniform() * items.length)];
  const TEXTS = ['2x', '1,000', '0.5', '1 to 9 in', '<b>é</b>', '3, 4'];
  const typed = new Map();
  const labels = new Map();
  const trashed = new Set();
  let window = await windowOn(here);
  const select = async () => {
    await window.go('History');
    const id = any([1, 2, 3, 4].filter((each) => !trashed.has(each)));
    await window
      .rows('Experiments')
      .filter({ hasText: `#${id} ` })
      .click();
    return id;
  };
  const steps = {
    async type() {
      await window.go('Design');
      const [name, text] = [any(['End time T', 'Period τ', 'Decay β', 'Notes', 'Name']), any(TEXTS)];
      await window.field('Kernel ψ').selectOption('power');
      await window.field(name).fill(text);
      typed.set(name, text);
    },
    async switchKernel() {
      await window.go('Design');
      await window.field('Kernel ψ').selectOption(any(['constant', 'cutoff']));
    },
    async label() {
      const [id, text] = [await select(), any(TEXTS)];
      await window.field('Experiment name').fill(text);
      labels.set(id, text);
    },
    async trash() {
      if (trashed.size > 2) return;
      trashed.add(await select());
      await window.button('Move to the trash').dblclick({ delay: any([0, 120]) });
      await window.sees('No experiment is selected');
    },
    go: () => window.menu(any(['design', 'history', 'compare', 'watch', 'paper'])),
    async restart() {
      await quit(window);
      window = await windowOn(here);
    },
  };
  const walk = [
    'type',
    'type',
    'type',
    'type',
    'switchKernel',
    'switchKernel',
    'label',
    'label',
    'label',
    'go',
    'go',
    'trash',
    'restart',
  ];
  const taken = [...Array.from({ length: 45 }, () => any(walk)), 'restart'];
  for (const step of taken) await steps[step]();

  expect(new Set(taken).size).toBe(6);
  await window.go('Design');
  await window.field('Kernel ψ').selectOption('power');
  for (const [name, text] of typed) expect(await window.field(name).inputValue(), name).toBe(text);
  const stored = query(here.db, 'SELECT id, name, trashed FROM experiments');
  expect(stored).toEqual(stored.map(([id, name]) => [id, labels.get(id) ?? name, Number(trashed.has(id))]));
});

// Native dialogs cannot be clicked, so these check what each is asked, and what is done with each answer.
import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { place } from '../support/cli';
import { soon, startBare, windowOn } from '../support/e2e';

test('each dialog is asked the right thing, and cancelling it changes nothing', async () => {
  const here = place();
  here.run({ name: 'First: a/b', replicates: 2 });
  const { app, page, button, field, go, menu, pick, sees, drawn } = await windowOn(here);
  const answer = (path, response = 1) =>
    app.evaluate(
      ({ dialog }, [path, response]) => {
        globalThis.asked = [];
        const noting =
          (reply) =>
          async (...args) => (asked.push(args.at(-1)), reply);
        dialog.showOpenDialog = noting({ canceled: !path, filePaths: path ? [path] : [] });
        dialog.showSaveDialog = noting({ canceled: !path, filePath: path });
        dialog.showMessageBox = noting({ response });
      },
      [path, response],
    );
  const asked = () => app.evaluate(() => globalThis.asked.at(-1));
  async function cancelled(act, options) {
    await answer('');
    await act();
    await soon(asked).toMatchObject(options);
  }
  const saving = (name, ending) => ({
    defaultPath: expect.stringMatching(new RegExp(`/${name}\\.${ending}$`)),
    filters: [{ extensions: [ending] }],
    properties: expect.arrayContaining(['showOverwriteConfirmation']),
  });
  const databases = { properties: ['openFile'], filters: [{ extensions: ['db', 'sqlite'] }, { extensions: ['*'] }] };
  const before = readdirSync(here.folder);

  await field('Name').fill('Mine');
  await cancelled(() => menu('open'), {
    properties: ['openFile', 'multiSelections'],
    filters: [
      { extensions: expect.arrayContaining(['json', 'csv', 'npz', 'gz', 'xyz', 'pdf']) },
      { extensions: ['*'] },
    ],
  });
  await cancelled(() => menu('save'), saving('Mine', 'json'));
  await cancelled(() => menu('new-database'), saving('experiments', 'db'));
  await cancelled(() => menu('copy-database'), saving('test-copy', 'db'));
  await cancelled(() => menu('open-database'), databases);
  await cancelled(() => menu('import-database'), databases);
  await go('History');
  await drawn();
  await cancelled(() => pick('Export', 'Figure as PDF'), saving('First-a-b[^/]*', 'pdf'));
  await go('Design');
  expect([await field('Name').inputValue(), await button('Dismiss').count()]).toEqual(['Mine', 0]);
  expect(readdirSync(here.folder)).toEqual(before);

  // An ending is added, but never to replace a file that the dialog has not asked about.
  await answer(here.path('plain'));
  await menu('save');
  await sees(`Saved ${here.path('plain.json')}`);
  await menu('save');
  await sees(/this file exists. Choose it by its whole name/);
  await answer(here.db);
  await menu('new-database');
  await sees(/a database is never replaced/);

  await field('Replicates').fill('3000000');
  await button('Run').click();
  await here.until('SELECT runs > 0 FROM cases WHERE experiment_id = 2');
  await answer(here.path('other.db'), 1);
  await menu('new-database');
  await soon(asked).toMatchObject({ buttons: ['Stop and switch', 'Cancel'], cancelId: 1 });
  expect([existsSync(here.path('other.db')), here.json('list')[1].status]).toEqual([false, 'running']);
  await answer(here.path('other.db'), 0);
  await menu('new-database');
  await soon(() => page.title()).toMatch(/other.db/);
  expect(here.json('list')[1].status).toBe('interrupted');
});

test('a relative FLOCKBENCH_HOME is in the folder where the window was started', async () => {
  const here = place();
  const { stop } = startBare(here, { FLOCKBENCH_HOME: 'relative' });
  await soon(() => existsSync(here.path('relative/flockbench.db')))
    .toBe(true)
    .finally(stop);
});

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { basename } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, place } from '../support/cli';
import { soon, windowOn } from '../support/e2e';
import { SANDBOX_FLAGS, windowEnvironment } from '../support/window.js';

test('the first start reaches a result in one click, and the window remembers itself', async () => {
  const here = place();
  const { app, page, button, go, menu, resize, drawn, finished, seriousFindings } = await windowOn(here, {});
  await button('Run').click();
  await finished();
  await drawn();
  await menu('theme-dark');
  await soon(() => page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(21, 24, 29)');
  for (const view of ['Design', 'History', 'Compare', 'Watch', 'Paper']) {
    await go(view);
    await page.getByRole('heading', { name: view, level: 1 }).waitFor();
    expect(await seriousFindings()).toEqual([]);
  }
  await menu('find');
  await soon(() => page.evaluate(() => document.activeElement.ariaLabel)).toBe('Search');
  expect(await app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('run').accelerator)).toBe(
    'CmdOrCtrl+Enter',
  );
  await resize(1300, 750);
  await app.close();
  const again = await windowOn(here, {});
  await soon(() => again.page.evaluate(() => [innerWidth, matchMedia('(prefers-color-scheme: dark)').matches])).toEqual(
    [1300, true],
  );
});

test('another database is created, imported into and opened, and a bad one refused', async () => {
  const [here, other] = [place(), place()];
  other.run({ name: "A colleague's", replicates: 3 });
  const { page, go, menu, choose, sees } = await windowOn(here, {});
  await choose(here.path(here.write('notes.db', 'not a database at all')));
  await menu('open-database');
  await sees('it is not a Flockbench database');
  await choose(here.db);
  await menu('new-database');
  await soon(() => page.title().catch(() => '')).toBe('test.db – Flockbench');
  await choose(other.db);
  await menu('import-database');
  await sees('Imported 1 new experiment of 1, and 3 new runs');
  await menu('import-database');
  await sees('Imported 0 new experiments of 1');
  await go('History');
  await sees("A colleague's");
  expect(here.shell('"$1" "$2" list').stdout).toContain("A colleague's");

  // A second start hands its database to the first, and ends.
  const second = spawn(process.execPath, [ROOT, ...SANDBOX_FLAGS, '--db', here.path('second.db')], {
    env: windowEnvironment(here.env.FLOCKBENCH_HOME),
    stdio: 'ignore',
  });
  expect((await once(second, 'exit'))[0]).toBe(0);
  await soon(() => page.title().catch(() => '')).toBe('second.db – Flockbench');
});

test('the page is sandboxed, reaches nothing, and is not believed', async () => {
  const here = place();
  here.run({ name: '../../x', replicates: 1 });
  const { app, page, errors, choose } = await windowOn(here);
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests))).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;

  expect(
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences()),
  ).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await page.evaluate(() => [typeof require, typeof process, Object.keys(window.flockbench)])).toEqual([
    'undefined',
    'undefined',
    ['ask', 'drop', 'on'],
  ]);
  const attempts = await page.evaluate(async (address) => {
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    return [
      await fetch(address).then(
        () => 'fetched',
        () => 'refused',
      ),
      window.open(address),
      window.ran,
    ];
  }, url);
  expect(attempts).toEqual(['refused', null, undefined]);
  expect(
    await app.evaluate(
      ({ session }, address) =>
        session.defaultSession.fetch(address).then(
          () => 'fetched',
          () => 'refused',
        ),
      url,
    ),
  ).toBe('refused');

  const ask = (...message) => page.evaluate((all) => window.flockbench.ask(...all), message);
  expect((await ask('constructor')).message).toMatch(/is not a request/);
  expect((await ask('cases', '1 OR 1')).message).toMatch(/^cases: /);
  expect(
    (await ask('exportTable', { experiments: [1], table: 'runs', path: here.path('x.csv') }, 'csv')).message,
  ).toMatch(/Unrecognized key/);
  expect(
    (await ask('run', { initial: { file: here.path(here.write('unpicked.csv', 'x,v\n1,2\n3,4\n')) } })).message,
  ).toMatch(/Choose the file again/);
  expect(
    (await page.evaluate((path) => window.flockbench.drop([new File(['{}'], path)]), here.path('design.json'))).message,
  ).toMatch(/Drop a file from the disk/);
  await choose(undefined);
  expect(await ask('exportTable', { experiments: [1], table: 'runs' }, 'csv')).toEqual({ value: null });
  expect(basename(await app.evaluate(() => globalThis.suggested))).toBe('x-runs.csv');

  const shown = await app.evaluate(async ({ BrowserWindow }, address) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const tried = new Promise((resolve) =>
      webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
    );
    await webContents.executeJavaScript(`location.href = ${JSON.stringify(address)}`);
    return [await tried, webContents.getURL(), BrowserWindow.getAllWindows().length];
  }, url);
  expect([...shown, requests]).toEqual([true, 'flockbench://app/index.html', 1, 0]);
  expect(errors.splice(0).filter((error) => !/Content Security Policy/.test(error))).toEqual([]);
});

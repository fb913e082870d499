import { expect, test } from 'vitest';
import { bitsOf, place, query } from '../support/cli';
import { soon, windowOn } from '../support/e2e';

const storedRuns = (here) => query(here.db, 'SELECT count(*) FROM runs')[0][0];

/** Long enough that it never ends by itself. */
async function startEndless({ field, button }, name) {
  await field('Name').fill(name);
  await field('Particles N').fill('2048');
  await field('Replicates').fill('1000000');
  await field('Record every').fill('20');
  await button('Run').click();
}

test('the queue shows progress, pauses, resumes and cancels, and quitting keeps what is done', async () => {
  const here = place();
  const window = await windowOn(here);
  const { page, field, button, go, sees, drawn, picture, finished, rows, seriousFindings } = window;
  const bar = page.getByRole('contentinfo');
  await startEndless(window, 'Long');
  await sees(/of 1,000,000 runs · .* left/, bar);
  await drawn();
  expect((await picture()).coloured).toBeGreaterThan(100);

  await go('Design');
  await field('Name').fill('Short');
  await field('Replicates').fill('4');
  await button('Run').click();
  await button('1 more').waitFor();
  await sees('No runs yet');
  expect(await seriousFindings()).toEqual([]);
  await field('Workers').selectOption('1');
  await button('Pause').click();
  await finished();
  await sees('· paused', bar);
  const paused = storedRuns(here);

  await bar.getByRole('button', { name: 'Resume' }).click();
  await soon(() => storedRuns(here)).toBeGreaterThan(paused);
  await button('Cancel').click();
  await sees('Nothing is running');
  await rows('Experiments').filter({ hasText: 'cancelled' }).click();
  await button('Resume').click();
  await sees('running', window.pane);
  const kept = storedRuns(here);
  await window.app.close();
  expect(here.json('list')).toMatchObject([{ status: 'interrupted' }, { status: 'done' }]);
  expect(storedRuns(here)).toBeGreaterThanOrEqual(kept);
});

test('one click finishes a killed command, and replicates can be added', async () => {
  const [here, whole] = [place(), place()];
  const design = { replicates: 50_000, batchSize: 8, observables: ['ssdV'], recordEvery: 20 };
  const { child, ended } = here.start('run', here.write('design.json', design));
  await here.until('SELECT count(*) FROM runs');
  child.kill('SIGKILL');
  await ended;
  const { go, button, field, sees, finished, pane } = await windowOn(here);
  await go('History');
  await sees('interrupted', pane);
  await button('Resume').click();
  await finished();
  await button('Add replicates').click();
  await field('Replicates to add').fill('50');
  await button('Add and run').click();
  await sees('1 case · 50,050 runs');
  await finished();
  whole.run({ ...design, replicates: 50_050 });
  expect(bitsOf(here.db)).toBe(bitsOf(whole.db));
});

test('a renderer that crashes is reloaded, and the runs go on', async () => {
  const here = place();
  const window = await windowOn(here);
  await startEndless(window, 'Long');
  await soon(() => storedRuns(here)).toBeGreaterThan(0);
  const pid = await window.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(),
  );
  const loaded = window.app.evaluate(async ({ BrowserWindow }, renderer) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(renderer, 'SIGKILL');
    await new Promise((resolve) => webContents.once('did-finish-load', resolve));
    const text = await webContents.executeJavaScript(
      "new Promise((resolve) => setInterval(() => document.querySelector('footer') && resolve(document.querySelector('footer').innerText), 20))",
    );
    return { text, renderer: webContents.getOSProcessId() };
  }, pid);
  const { text, renderer } = await loaded;
  expect([renderer === pid, text]).toEqual([false, expect.stringMatching(/Long[^]*of 1,000,000 runs/)]);
  const before = storedRuns(here);
  await soon(() => storedRuns(here)).toBeGreaterThan(before);
});

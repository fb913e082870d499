import { expect, test } from 'vitest';
import { place, query } from '../support/cli';
import { soon, windowOn } from '../support/e2e';

test('the history searches, filters, sorts, labels and deletes, and sees the command line', async () => {
  const here = place();
  const { page, field, button, go, rows, sees, drawn, seriousFindings } = await windowOn(here);
  const names = () => rows('Experiments').locator('[title].block').allInnerTexts();
  const markup = '<img src=x onerror=alert(1)>';
  await go('History');
  await sees('No experiments yet');
  here.run({ name: 'Alpha', tags: ['red'], replicates: 5 });
  here.run({ name: 'Beta', method: 'mc', particles: 100, replicates: 9 });
  here.run({ name: markup, replicates: 2 });
  await soon(names).toEqual([markup, 'Beta', 'Alpha']);
  // An experiment may be listed while it still runs, and gets its sparkline when it is done.
  await soon(() => rows('Experiments').locator('polyline').first().getAttribute('points')).toMatch(/^1,1 /);

  await button('Runs').click();
  await soon(names).toEqual(['Beta', 'Alpha', markup]);
  for (const [label, text, expected] of [
    ['Search', 'alp', ['Alpha']],
    ['Filter by parameters', 'method=mc N>64', ['Beta']],
  ]) {
    await field(label).fill(text);
    await soon(names).toEqual(expected);
    await field(label).fill('');
  }
  await field('Filter by tag').selectOption('red');
  await soon(names).toEqual(['Alpha']);
  await field('Filter by status').selectOption('failed');
  await button('Clear the filters').click();
  await button('Any date').click();
  await field('Until').fill('2001-01-01');
  await page.keyboard.press('Escape');
  await button('Clear the filters').click();

  await page.getByRole('grid', { name: 'Experiments' }).press('Home');
  await page.keyboard.press('ArrowDown');
  await field('Experiment name').fill('Gamma');
  await button('Star this experiment').click();
  await button('Notes and provenance').click();
  await field('Tags').fill('red, blue');
  await field('Notes').fill('Worth a second look');
  await field('Notes').blur();
  await sees('random stream 2');
  expect(await seriousFindings()).toEqual([]);
  await soon(() => query(here.db, 'SELECT name, tags, notes, starred FROM experiments WHERE id = 1')).toEqual([
    ['Gamma', '["red","blue"]', 'Worth a second look', 1],
  ]);

  await button('Chart').click();
  await drawn();
  expect(await seriousFindings()).toEqual([]);
  await button('Move to the trash').click();
  await soon(names).toEqual(['Beta', markup]);
  await button('Trash').click();
  await button('Restore').click();
  await button('Back to the history').click();
  await button('Move to the trash').click();
  await button('Trash').click();
  await button('Empty the trash…').click();
  await button('Delete for good').click();
  await sees('The trash is empty');
  expect(query(here.db, 'SELECT count(*) FROM runs')).toEqual([[7]]);
});

test('the outlier among thousands of runs is found, watched, exported and started from', async () => {
  const here = place();
  here.run({ replicates: 3000, endTime: 2, observables: ['errorV'], seed: 5, sweep: { dimension: [1, 3] } });
  const { page, field, button, go, rows, sees, pick, drawn, picture, saved, finished, seriousFindings } =
    await windowOn(here);
  await go('History');
  await button('Cases and runs').click();
  await rows('Cases').nth(1).click();
  await button('errorV').click();
  const [{ replicate }] = here
    .table(1, '--table', 'runs', '--case', 2)
    .filter(({ t }) => t === '2')
    .sort((a, b) => b.errorV - a.errorV);
  await sees(`Case 2, replicate ${replicate}`);
  expect(await page.getByRole('group', { name: 'Parameters' }).innerText()).toMatch(/^Seed\s+5\s/);
  expect(await rows('Runs').count()).toBeLessThan(60);
  expect(await seriousFindings()).toEqual([]);

  await button('Watch this run').click();
  await drawn();
  expect(await seriousFindings()).toEqual([]);
  const scene = async () => (await picture('.scene canvas')).image;
  const cursor = () => page.locator('.cursor').evaluate((element) => element.offsetLeft);
  const [start, left] = [await scene(), await cursor()];
  await field('Speed').selectOption('4');
  await button('Play').click();
  await sees('t = 2');
  expect(await cursor()).toBeGreaterThan(left);
  const frames = [start];
  for (const change of [
    () => field('Time').fill('7'),
    () => button('Batches').click(),
    () => page.getByRole('img', { name: /^The particles at/ }).press('ArrowLeft'),
  ]) {
    const before = await scene();
    await change();
    await soon(async () => [...frames, before].includes(await scene())).toBe(false);
    frames.push(await scene());
  }

  await saved('frame.png', () => pick('Export frame', 'Image as PNG'));
  await saved('frame.csv', () => pick('Export frame', 'State'));
  const expected = here.ok('export', 1, '--table', 'states', '--case', 2, '--replicate', replicate, '--at', 0.7);
  expect(here.read('frame.csv')).toBe(expected);
  await button('Start from here').click();
  await field('Replicates').fill('2');
  await button('Run').click();
  await sees('1 case · 2 runs');
  await finished();
  const particles = (csv) => csv.split('\n').map((line) => line.split(',').slice(3).join());
  expect(particles(here.ok('export', 2, '--table', 'states', '--at', 0))).toEqual(particles(expected));
});

test('a large flock is thinned for drawing only', async () => {
  const here = place();
  here.run({ name: 'Large', particles: 30_000, endTime: 1, replicates: 1, method: 'mc', observables: ['ssdV'] });
  const { go, pick, sees } = await windowOn(here);
  await go('Watch');
  await pick('Choose an experiment', 'Large');
  await sees('All 30,000 particles are simulated, and 20,000 drawn, evenly spread.');
});

// From a sweep to its phase map, its outcomes and its movie, in the window alone.
import { expect, test } from 'vitest';
import { place, rowsOfCsv } from '../support/cli';
import { soon, windowOn } from '../support/e2e';

test('a two-key sweep opens on its map, whose cells open their cases, and outcomes sort the runs', async () => {
  const here = place();
  here.run({
    particles: 8,
    endTime: 4,
    replicates: 12,
    initial: { perReplicate: true },
    sweep: { 'model.kernel.beta': [0.5, 1, 1.5], 'model.coupling': [1, 2, 3] },
  });
  const { page, go, field, button, sees, rows, drawn, saved, pick, seriousFindings } = await windowOn(here);
  await go('History');
  await drawn();
  expect(await field('Kind of chart').inputValue()).toBe('map');
  const canvas = page.locator('.frame canvas');
  const { width, height } = await canvas.boundingBox();
  await canvas.click({ position: { x: 0.5 * width, y: 0.15 * height } });
  await sees('Case 6, replicate 1');

  await button('Outcomes').click();
  await field('New outcome').fill('slow = when(ssdv < 0.01)');
  await page.keyboard.press('Enter');
  await sees(/Did you mean "ssdV"/);
  await field('Outcome 1').fill('slow = when(ssdV < 0.01)');
  await page.keyboard.press('Enter');
  await soon(() => rows('Outcome by case').count()).toBe(9);
  const summary = here.table(1, '--table', 'outcome-summary');
  await soon(() => rows('Outcome by case').nth(6).getByRole('gridcell').nth(4).textContent()).toBe(summary[6].never);
  expect(await seriousFindings()).toEqual([]);

  await button('Tables').click();
  await field('Format').selectOption('LaTeX');
  expect(here.read(await saved('a.tex', () => button('Save the table…').click()))).toContain('slow');

  await button('Cases and runs').click();
  await rows('Cases').nth(1).click();
  await button('slow').click();
  const [latest] = here.table(1, '--table', 'outcomes', '--case', 2).sort((a, b) => b.slow - a.slow || 0);
  await sees(`Case 2, replicate ${latest.replicate}`);

  await button('Outcomes').click();
  await field('Ready-made outcome').selectOption({ label: 'Probability of flocking: last(ssdV) < 0.0001' });
  await sees(/Wilson/);
  await button('Plot').click();
  await page.getByRole('heading', { name: 'Compare' }).waitFor();
  await button('Plot').click();
  for (const [label, text] of Object.entries({ 'Level lines': '0.5', Boundary: '2 * beta' })) {
    await field(label).fill(text);
    await page.keyboard.press('Enter');
  }
  await drawn();
  here.ok(
    'figure',
    1,
    '--kind',
    'map',
    '--outcome',
    'flocks',
    '--contour',
    0.5,
    '--curve',
    '2 * beta',
    '--out',
    'command.csv',
  );
  expect(here.read(await saved('window.csv', () => pick('Export', 'Plotted numbers')))).toBe(here.read('command.csv'));
});

test('an exported figure opens as its runs and itself, and a run is saved as snapshots and a movie', async () => {
  const [author, here] = [place(), place()];
  author.run({ particles: 8, dimension: 2, endTime: 1, replicates: 2 });
  author.ok('figure', 1, '--out', here.path('paper.pdf'));
  const { page, go, menu, choose, field, button, sees, drawn, saved, pick } = await windowOn(here);
  await choose(here.path('paper.pdf'));
  await menu('open');
  await sees('The numbers agree');
  await button('Plot').click();
  await field('Kind').selectOption('Snapshots');
  for (const [label, text] of Object.entries({ Times: '0, 0.5, 1', 'Colour by': 'cluster(0.5)' })) {
    await field(label).fill(text);
    await page.keyboard.press('Enter');
  }
  await drawn();
  const plotted = rowsOfCsv(here.read(await saved('s.csv', () => pick('Export', 'Plotted numbers'))));
  expect(plotted.map(({ x }) => x)).toEqual(here.table(1, '--table', 'states', '--at', '0,0.5,1').map(({ x1 }) => x1));
  await go('History');
  await button('Cases and runs').click();
  await button('Watch this run').click();
  expect(here.read(await saved('run.gif', () => pick('Movie', 'As GIF')))).toMatch(/^GIF89a/);
});

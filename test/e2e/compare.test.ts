import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { place, rowsOfCsv } from '../support/cli';
import { soon, windowOn } from '../support/e2e';

test('cases of two experiments are overlaid, adjusted, exported as shown, saved and reopened', async () => {
  const here = place();
  here.run({ name: 'Coarse', endTime: 2, replicates: 30, sweep: { batchSize: [2, 4, 8] } });
  here.run({ name: 'Fine', endTime: 3, tau: 0.05, replicates: 30 });
  const { app, page, field, button, go, pick, sees, drawn, picture, saved, seriousFindings } = await windowOn(here);
  const plotted = async () => rowsOfCsv(here.read(await saved('plot.csv', () => pick('Export', 'Plotted numbers'))));
  await go('Compare');
  await sees('Nothing to compare yet');
  for (const name of ['Coarse', 'Fine']) await pick('Add an experiment', name);
  await field('p = 8').uncheck();
  await sees('#2, case 1');
  await drawn();
  expect(await page.getByRole('rowheader').allInnerTexts()).toEqual([
    'Batch size p',
    'Period τ',
    'Time step dt',
    'End time T',
  ]);
  expect((await plotted()).filter(({ layer }) => layer === 'line')).toHaveLength(21 + 21 + 61);
  expect(await seriousFindings()).toEqual([]);

  await button('Plot').click();
  await button(/Flocking bound/).click();
  await sees('guaranteed');
  expect(await seriousFindings()).toEqual([]);
  await button(/Flocking bound/).click();
  for (const [kind, layer] of [
    ['convergence', 'fit'],
    ['work', 'markers'],
    ['trajectories', 'line'],
  ]) {
    await field('Kind').selectOption(kind);
    await drawn();
    expect((await plotted()).some((row) => row.layer === layer)).toBe(true);
  }
  await field('Kind').selectOption('series');
  await button('Style').click();
  await field('Panel title').fill('My <title>');
  await drawn();

  const box = await page.locator('.paper canvas').boundingBox();
  const plain = await picture();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + 0.5 * box.height);
  await soon(async () => (await picture()).image).not.toBe(plain.image);
  // The legend's first entry, in the upper right corner.
  await page.mouse.click(box.x + 0.93 * box.width, box.y + 0.095 * box.height);
  await soon(() =>
    page.getByRole('group', { name: 'Shown in the legend' }).getByRole('button', { pressed: false }).count(),
  ).toBe(1);
  await drawn();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + 0.5 * box.height);
  await page.mouse.wheel(0, -300);
  await soon(async () => Number(await field('x min').inputValue())).toBeGreaterThan(0);
  await drawn();
  const zoomed = Number(await field('x min').inputValue());
  await page.mouse.down();
  await page.mouse.move(box.x + 0.3 * box.width, box.y + 0.5 * box.height, { steps: 5 });
  await page.mouse.up();
  await soon(async () => Number(await field('x min').inputValue())).toBeGreaterThan(zoomed);
  await field('x min').fill('1');
  await field('x max').fill('1.5');
  await field('Width, mm').fill('120');
  await drawn();

  const svg = here.read(await saved('shown.svg', () => pick('Export', 'SVG')));
  expect(svg).toMatch(/width="120mm"[^]*My &lt;title&gt;<\/text>[^]*>1\.0<\/text>[^]*>1\.5<\/text>/);
  expect(svg).not.toMatch(/>0\.5<\/text>/);
  expect(
    new Set((await plotted()).filter(({ layer }) => layer === 'line').map(({ series }) => series)).size,
  ).toBeLessThan(3);
  expect(here.read(await saved('shown.pdf', () => pick('Export', 'PDF')))).toMatch(/^%PDF/);
  await pick('Export', 'Copy the image');
  await sees('Copied');
  expect(
    await app.evaluate(({ clipboard }) =>
      clipboard.readImage ? !clipboard.readImage().isEmpty() : clipboard.has('image/png'),
    ),
  ).toBe(true);
  expect(await seriousFindings()).toEqual([]);

  await field('Figure name').fill('Kept');
  await button('Save').click();
  await sees('Saved “Kept”');
  await app.close();
  const again = await windowOn(here);
  await again.go('Compare');
  await again.pick('Open', 'Kept');
  await again.drawn();
  const drawing = (text) => text.replace(/<metadata>.*<\/metadata>|cl_\w+/g, '');
  expect(drawing(here.read(await again.saved('again.svg', () => again.pick('Export', 'SVG'))))).toBe(drawing(svg));
});

test('the Paper view runs the study, judges it, exports it, and hands a figure to the editor', async () => {
  const here = place();
  const { page, button, go, sees, choose, drawn, seriousFindings } = await windowOn(here);
  await go('Paper');
  await button('Run the study').click();
  await page.getByText('8 hold, 1 fails').waitFor({ timeout: 90_000 });
  await drawn();
  expect(await seriousFindings()).toEqual([]);
  await choose(here.path('paper'));
  await button('Export all…').click();
  await sees(`Saved ${here.path('paper')}`);
  expect([readdirSync(here.path('paper')).length, existsSync(here.path('paper/report.html'))]).toEqual([38, true]);
  await button('Export all…').click();
  await sees('Replace 38 files?');
  await page.keyboard.press('Escape');

  await go('Design');
  await button('Sweep decay').click();
  await page.getByLabel('Decay β').fill('0.4, 0.5');
  await go('Paper');
  await page.getByLabel('Setting').selectOption('draft');
  await button('Run the study').click();
  await sees('only the first value of the swept model.kernel.beta, 0.4');
  await sees('single runs · β = 0.4');
  const studies = page.getByLabel('Study', { exact: true });
  expect(await studies.locator('option').allTextContents()).toEqual(
    [/β = 0.4/, /The paper’s setting/].map((title) => expect.stringMatching(title)),
  );
  await studies.selectOption({ index: 1 });
  await sees('8 hold, 1 fails');
  await button('Edit figure 4').click();
  await button('Panel (b)').waitFor();
  await sees('What differs');
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { place, rowsOfCsv } from '../support/cli';
import { windowOn } from '../support/e2e';
import { referenceJson, referencePath } from '../support/engine';

test('a sweep from a real state is run, kept over a restart, and exported with the right means', async () => {
  const here = place();
  const first = await windowOn(here, {});
  expect(await first.page.title()).toContain('Flockbench');
  await first.field('Name').fill('Main job');
  await first.choose(referencePath('state-64.csv'));
  await first.button('Read a table…').click();
  await first.sees('64 rows');
  await first.button('Sweep method').click();
  await first.button('RBM-1').click();
  await first.button('Sweep batch size').click();
  await first.field('Batch size p').fill('2 to 32 times 2');
  await first.field('Replicates').fill('1000');
  await first.button('errorX').click();
  await first.sees('10 cases · 10,000 runs');
  await first.button('Run').click();
  await first.finished();
  await first.drawn();
  expect((await first.picture()).coloured).toBeGreaterThan(2000);
  await first.app.close();

  const second = await windowOn(here, {});
  await second.go('History');
  await second.rows('Experiments').filter({ hasText: 'Main job' }).click();
  await second.drawn();
  await second.saved('chart.png', () => second.pick('Export', 'Figure as PNG'));
  expect(readFileSync(here.path('chart.png')).toString('latin1', 1, 4)).toBe('PNG');
  const rows = rowsOfCsv(
    here.read(await second.saved('summary.csv', () => second.pick('Export', 'Statistics as CSV'))),
  ).filter(({ t }) => t === '1');
  expect(rows).toHaveLength(40);
  for (const { method, batchSize, observable, n, mean, sem } of rows) {
    const expected = referenceJson('ensembles.json').find(
      (design) => design.method === method && design.batchSize === Number(batchSize) && design.dt === 0.1,
    )[observable];
    expect(n).toBe('1000');
    expect(Math.abs(mean - expected.mean), `${method} ${batchSize} ${observable}`).toBeLessThan(
      4.5 * Math.hypot(sem, expected.sem),
    );
  }
});

// Every view in both themes at two sizes, to look at after a change. Argument: the folder.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openWindow } from '../test/support/window.js';

const [folder = 'test-results/screenshots'] = process.argv.slice(2);
const home = mkdtempSync(join(tmpdir(), 'flockbench-'));
const { app, page, errors, button, field, go, menu, pick, resize, drawn } = await openWindow(home);

/** @param {string} name */
async function shoot(name) {
  for (const [width, height] of [
    [1920, 1080],
    [1280, 720],
  ]) {
    await resize(width, height);
    for (const theme of ['dark', 'light']) {
      await menu(`theme-${theme}`);
      await page.mouse.move(0, 0);
      await page.waitForTimeout(400);
      await page.screenshot({ path: join(folder, `${name}-${theme}-${width}.png`) });
    }
  }
}

/** @param {string} name */
async function runExample(name) {
  await go('Design');
  await pick('Start from', name);
  await button('Run').click();
  await page.getByRole('region', { name: 'Experiment' }).getByText('done').waitFor();
}

try {
  await drawn();
  await shoot('design');
  await button('Gallery').click();
  await page.locator('dialog canvas').nth(12).waitFor();
  await shoot('gallery');
  await button('Vicsek').click();
  await page.getByText('t = 20').waitFor();
  await shoot('editor');
  await go('History');
  await shoot('empty');
  await go('Paper');
  await button('Run the study').click();
  await page.getByText(/8 hold/).waitFor();
  await drawn();
  await shoot('paper');
  for (const name of ['Order in τ', 'Two flocks meet', 'Error against batch size']) await runExample(name);
  while (await button('Dismiss').count()) await button('Dismiss').first().dispatchEvent('click');
  await drawn();
  await shoot('history');
  await button('Add to Compare').click();
  await button('Panel').click();
  await field('Kind').selectOption('convergence');
  await drawn();
  await shoot('compare');
  await go('Design');
  await drawn();
  await shoot('sweep');
  await go('History');
  await page.getByRole('row', { name: /Two flocks/ }).click();
  await button('Cases and runs').click();
  await button('Watch this run').waitFor();
  await shoot('runs');
  await button('Watch this run').click();
  await field('Time').fill('6');
  await drawn();
  await shoot('watch');
} finally {
  if (errors.length) console.error(errors);
  await app.close();
  rmSync(home, { recursive: true });
}

// The tutorial's steps in the window.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, place } from './cli';
import { soon, windowOn } from './e2e';

const [, EQUATIONS] = /phases.txt <<'END'\n([^]*?)\nEND/.exec(readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8'));

/** Returns the plotted numbers of its two figures. `folder` is the package's. */
export async function followTutorial(hands, folder = ROOT) {
  const here = place();
  const window = await windowOn(here, { args: ['--db', here.db], folder });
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
  async function exportFigure(name) {
    await drawn();
    for (const [ending, item] of Object.entries({ pdf: 'Figure as PDF', csv: 'Plotted numbers' })) {
      await answer(here.path(`${name}.${ending}`));
      await pick('Export', item);
      await sees(`Saved ${here.path(`${name}.${ending}`)}`);
    }
    expect(here.read(`${name}.pdf`)).toMatch(/^%PDF/);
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
  await exportFigure('order');

  await pick('Open', 'A new figure');
  await press(page.getByRole('navigation').getByRole('button', { name: 'Design' }));
  await pick('Start from', 'The paper’s setting');
  await pick('Change', 'A blank page');
  await type(field('Equations'), EQUATIONS);
  await field('Slide sigma').waitFor();
  await soon(async () => (await picture('[aria-label="The particles of the design"] canvas')).coloured).toBeGreaterThan(
    100,
  );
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
  await exportFigure('phases');
  return ['order.csv', 'phases.csv'].map(here.read);
}

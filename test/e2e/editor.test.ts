import { expect, test } from 'vitest';
import { place } from '../support/cli';
import { soon, windowOn } from '../support/e2e';
import { mouse } from '../support/hands';

const PARTICLES = '[aria-label="The particles of the design"] canvas';

async function editing(here) {
  const window = await windowOn(here);
  const { page, field, button, saved, picture } = window;
  let saves = 0;
  return {
    ...window,
    editor: field('Equations'),
    understood: () => field('The equations as understood').locator('annotation').textContent(),
    design: async () => JSON.parse(here.read(await saved(`${saves++}.json`, () => button('Save as…').click()))),
    /** The preview's last frame. */
    async ending() {
      await field('Time of the preview').press('End');
      return (await picture(PARTICLES)).image;
    },
    retype: (text) => mouse(window).type(field('Equations'), text),
    /** Puts the cursor at the end of the line. */
    async goTo(text) {
      await page.locator('.cm-line', { hasText: text }).first().click();
      await page.keyboard.press('End');
    },
  };
}

test('a gallery model is picked, changed, mistyped, slid and run, and its text compared', async () => {
  const here = place();
  here.run({ name: 'Original', model: { name: 'kuramoto' }, replicates: 2 });
  const {
    app,
    page,
    field,
    button,
    go,
    pick,
    sees,
    finished,
    rows,
    seriousFindings,
    picture,
    editor,
    understood,
    design,
    ending,
    goTo,
    retype,
  } = await editing(here);
  await button('Gallery').click();
  await soon(() => page.locator('dialog canvas').count()).toBe(13);
  expect([(await picture('dialog canvas')).coloured > 100, await seriousFindings()]).toEqual([true, []]);
  await button('Kuramoto').dblclick();
  await soon(understood).toContain(String.raw`\omega_{i} + K\, \frac{1}{N-1}\sum_{j \ne i} \sin`);
  await sees('N = 200');
  await button('Copy as LaTeX').click();
  await soon(() => app.evaluate(({ clipboard }) => clipboard.readText())).toBe(await understood());
  expect([await field('K').getAttribute('title'), await seriousFindings()]).toEqual(['coupling', []]);

  const first = await ending();
  await field('Slide K').fill('0.5');
  await soon(ending).not.toBe(first);
  const weak = await ending();

  await goTo('dtheta/dt');
  await page.keyboard.type(' + 0.5 * noi');
  await sees('White noise, independent for each particle', page.getByRole('listbox'));
  await soon(() => page.locator('.cm-lintRange-error').textContent()).toBe('noi');
  await sees('"noi" is not known');
  expect([await button('Run').isDisabled(), await field('K').inputValue()]).toEqual([true, '0.5']);
  expect((await picture(PARTICLES)).image).toBe(weak);
  await page.keyboard.press('Tab');
  await soon(understood).toContain(String.raw`\dot{W}`);
  await soon(async () => (await picture(PARTICLES)).image).not.toBe(weak);
  await page.keyboard.press('Control+Z');
  await soon(() => editor.textContent()).not.toContain('noise');
  await page.keyboard.press('Control+Y');

  await field('Integrator').selectOption('rk4');
  await sees('"rk4" cannot take the noise');
  await field('Integrator').selectOption('euler');
  await field('K').fill('90');
  await sees('The step may be unstable');

  // The number that was typed last counts, and a sweep waits while its parameter is gone.
  await button('Sweep gamma').click();
  await field('gamma γ').fill('0.5, 1');
  const text = (await design()).model.equations.join('\n');
  await retype(text.replace('K = 2', 'K = 3').replace('parameter gamma', 'gamma'));
  await sees('1 case');
  expect(await field('K').inputValue()).toBe('3');
  await field('New observable').fill('quickest = max(omega)');
  await field('New observable').press('Enter');
  await retype(`${text.replace('K = 2', 'K = 3')}\nobserve middle = mean(theta)`);
  await sees('2 cases');
  expect(await design()).toMatchObject({
    observables: ['order', 'quickest = max(omega)', 'middle'],
    sweep: { 'model.parameters.gamma': '0.5, 1' },
  });
  await button('Run').click();
  await finished();
  expect(JSON.parse(here.ok('show', 2)).model.parameters.K).toBe(3);

  await field('Search').fill('kuramoto gamma');
  await soon(() => rows('Experiments').count()).toBe(2);
  await button('Notes and provenance').click();
  await pick('Compare its text with', 'Original');
  await soon(() => field('The models of #2 and #1').locator('del').allTextContents()).toContain(' + 0.5 * noise');
  for (const name of ['Chart', 'Add to Compare']) await button(name).click();
  await button('Cases').click();
  await pick('Add an experiment', 'Original');
  await soon(() =>
    field(/^The models of/)
      .locator('del, ins')
      .allTextContents(),
  ).toEqual(expect.arrayContaining(['2', '3', ' + 0.5 * noise']));

  await go('Design');
  await button('Gallery').click();
  await button('Known answer: Consensus').click();
  await sees('Markers: mean over the runs');
  expect(here.json('list')[2]).toMatchObject({ name: 'Consensus: the known answer', status: 'done' });
});

test('the built-in model becomes its text with its sweep, and a file, a blank page or itself take its place', async () => {
  const here = place();
  const { page, field, button, pick, choose, menu, sees, editor, design, retype } = await editing(here);
  await field('Kernel ψ').selectOption('gaussian');
  await button('Sweep coupling').click();
  await field('Coupling κ').fill('1, 2, 3');
  await sees('3 cases');
  await button('Edit as equations').dblclick();
  await sees('exp(-(r / length)^2)', editor);
  await sees('3 cases');
  const typed = await design();
  expect([typed.sweep, typed.observables]).toEqual([
    { 'model.parameters.kappa': '1, 2, 3' },
    ['ssdV', 'ssdX', 'errorV'],
  ]);

  await choose(here.path(here.write('ratio.txt', here.ok('models', 'motsch-tadmor'))));
  await menu('open');
  await sees('has a bias that a shorter τ does not remove');
  await choose(here.path(here.write('broken.txt', 'vector x = 0\r\ndx/dt = (x')));
  await pick('Change', 'From a file');
  await soon(() => page.locator('.cm-lintRange-error').textContent()).toBe('(');
  await pick('Change', 'A blank page');
  await field('Slide k').waitFor();
  await button('Undo').last().click();
  await retype('dimension 3\nvector x = [1, 2]');
  await soon(() => page.locator('.cm-lintRange-error').textContent()).toBe('[');
  expect(await field('Dimension d').inputValue()).toBe('3');
  await editor.press('Control+Z');
  await sees('dx/dt = (x', editor);
  await pick('Change', 'The built-in');
  await sees('3 cases');
  expect(await field('Kernel ψ').inputValue()).toBe('gaussian');
});

import { expect, test } from 'vitest';
import { bitsOf, place } from '../support/cli';
import { soon, windowOn } from '../support/e2e';

const EQUATIONS = [
  '# Phases',
  'parameter K = 1.5 # how strongly they pull',
  'parameter σ = 0.1',
  'scalar θ = uniform(0, 2 * pi)',
  'scalar ω = normal()',
  'dθ/dt = ω + K * mean_j(sin(θ_j - θ)) + σ * noise',
  'observe order = sqrt(mean(cos(θ))^2 + mean(sin(θ))^2)',
];

test('a typed design opens whole, runs as on the command line, and is browsed, compared and watched', async () => {
  const here = place();
  here.write('phases.txt', EQUATIONS.join('\n'));
  const design = {
    name: 'Phases',
    model: { file: 'phases.txt' },
    replicates: 4,
    observables: ['order', 'quickest = max(ω)'],
    sweep: { 'model.parameters.K': [1, 4] },
  };
  here.run(design);
  const { page, field, button, go, menu, choose, sees, drawn, picture, pick, saved, finished, rows, seriousFindings } =
    await windowOn(here);
  await choose(here.path('design.json'));
  await menu('open');
  await sees('2 cases · 8 runs');
  await sees('dθ/dt = ω + K * mean_j');
  await drawn();
  expect(await seriousFindings()).toEqual([]);
  expect([await field('Coupling κ').count(), await field('sigma σ').inputValue()]).toEqual([0, '0.1']);
  await button('Run').click();
  await finished();
  expect([bitsOf(here.db, 2), here.ok('show', 2)]).toEqual([bitsOf(here.db, 1), here.ok('show', 1)]);

  await go('Design');
  await field('sigma σ').fill('0.7');
  await sees('2 cases · 8 runs');
  const file = await saved('again.json', () => button('Save as…').click());
  expect(JSON.parse(here.read(file))).toMatchObject({
    model: { equations: EQUATIONS, parameters: { K: 1.5, sigma: 0.7 } },
    observables: design.observables,
    sweep: design.sweep,
  });
  expect(here.json('check', file).cases).toBe(2);

  await go('History');
  await field('Observable').selectOption('quickest');
  await button('Add to Compare').click();
  await sees('K', page.getByRole('group', { name: 'What differs' }));
  await drawn();
  expect((await picture()).coloured).toBeGreaterThan(100);

  await go('Watch');
  await pick('Choose an experiment', 'Phases');
  await field('Time').fill('7');
  await soon(async () => (await picture('.scene canvas')).coloured).toBeGreaterThan(100);
  await saved('batches.csv', () => pick('Export frame', 'batches'));
  expect(here.read('batches.csv')).toBe(here.ok('export', 1, '--table', 'batches'));
  await button('Start from here').click();
  await button('Run').click();
  await sees('1 case · 4 runs');
  await finished();
  await soon(() => rows('Experiments').count()).toBe(3);
  const fields = (csv) => csv.split('\n').map((line) => line.split(',').slice(3).join());
  expect(fields(here.ok('export', 3, '--table', 'states', '--at', 0))).toEqual(
    fields(here.ok('export', 1, '--table', 'states', '--at', 0.7)),
  );
});

test("the form shows a typed model's own defaults, and adds to them", async () => {
  const here = place();
  const { field, button, pick, sees, saved } = await windowOn(here);
  await pick('Start from', 'Swarmalators');
  await sees('4 cases');
  expect(await field('Dimension d').inputValue()).toBe('2');
  await button('ssdTheta').click();
  const file = await saved('more.json', () => button('Save as…').click());
  expect(JSON.parse(here.read(file)).observables).toEqual(['rainbow', 'ssdTheta']);
});

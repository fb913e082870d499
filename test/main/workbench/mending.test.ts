// What the window leans on to lose nothing: every problem at once, and records that outlast a change.
import { expect, test } from 'vitest';
import { planExperiment } from '../../../src/engine';
import { withOutcomesKept } from '../../../src/figures/kept-outcomes';
import { parseFigure } from '../../../src/figures/spec';
import { settingName } from '../../../src/main/studies/setting';
import { inspectDraft } from '../../../src/main/workbench/queries/draft';
import { place, query } from '../../support/cli';
import { drawn } from '../../support/figures';

const here = place();
const marked = async (design) =>
  (await inspectDraft({ design, tables: [] }, here.db)).problems.map(({ field }) => field).sort();

test.each([
  [
    { batchSize: 100, endTime: 'x', sweep: { seed: '1 to y', tau: '0.1 to 0.0125' } },
    ['batchSize', 'endTime', 'sweep.seed', 'sweep.tau'],
  ],
  [{ model: { equations: 'dx/dt = (' }, tau: 0.3, replicates: -1 }, ['model.equations', 'replicates', 'tau']],
  [{ particles: 'many', batchSize: 100 }, ['particles']],
  [
    { observables: ['ssdW'], outcomes: ['last(ssdW)'], initial: { meanVelocity: ['0,5'] } },
    ['initial.meanVelocity', 'observables'],
  ],
])('%j has its problems marked at once, and none that only follows from another', async (design, fields) => {
  expect(await marked(design)).toEqual(fields);
});

test('particles that start in one place are named as the cause, before and after a run', () => {
  const design = { model: { equations: ['scalar x = 0', 'dx/dt = mean_j((x - x_j) / r^2)'] }, method: 'full' };
  const cause = /Particles 1 and 2 start in the same place, so line 2/;
  const own = place();
  expect(own.json('check', own.write('a.json', design)).warnings).toContainEqual(expect.stringMatching(cause));
  own.cli('run', 'a.json');
  expect(query(own.db, 'SELECT cause FROM runs')[0][0]).toMatch(cause);
});

test.each([
  ['slow', 'slow = when(ssdV < 0.01)'],
  [undefined, 'slow = when(ssdV < 0.01)'],
  ['half + 1', '((when(ssdV < 0.01)) / 2) + 1'],
  ['last(ssdV)', 'last(ssdV)'],
])('a map of %s keeps its meaning when the outcomes are removed', (outcome, kept) => {
  const spec = parseFigure({ panels: [{ kind: 'map', outcome, sources: [{ experiment: 1 }] }] });
  expect(withOutcomesKept(spec, 1, ['slow = when(ssdV < 0.01)', 'half = slow / 2'], []).panels[0].outcome).toBe(kept);
});

test('a reworded entry outlasts a new name of its experiment', async () => {
  for (const name of ['One, at first', 'Two']) here.run({ name, replicates: 2, endTime: 1 });
  query(here.db, "UPDATE experiments SET name = 'Renamed' WHERE id = 1");
  const { words, notes } = await drawn(here, { from: [1, 2], rename: { '#1': 'ours', '#2 Two': 'theirs' } });
  expect([words.includes('ours'), words.includes('theirs'), notes.includes('no entry')]).toEqual([true, true, false]);
});

test('a study is named by its formula', () => {
  const [{ parameters }] = planExperiment({ model: { kernel: { type: 'expression', formula: '1/(1+r)' } } }).cases;
  expect(settingName(parameters)).toBe('1/(1+r)');
});

test('an imported study keeps its date, and one that cannot come is reported', () => {
  const [from, to] = [place(), place()];
  for (let k = 0; k < 3; k++) from.run({ replicates: 1, endTime: 0.1 });
  query(
    from.db,
    `INSERT INTO studies (experiments, created_at) VALUES ('{"single":1}', '2020-01-02T00:00Z'), ('{"single":2,"other":3}', '2021-03-04T00:00Z')`,
  );
  from.ok('delete', 3);
  const { stdout, stderr } = to.cli('merge', from.db);
  expect(stdout + stderr).toMatch(/study of 2021-03-04 is left out: it lacks 1 experiment/);
  expect(query(to.db, 'SELECT created_at FROM studies')).toEqual([['2020-01-02T00:00Z']]);
});

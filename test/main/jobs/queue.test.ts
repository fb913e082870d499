import { expect, onTestFinished, test } from 'vitest';
import { STATISTICS } from '../../../src/engine/analysis/statistics';
import { planExperiment } from '../../../src/engine/design/cases';
import { runDesign } from '../../../src/engine/library';
import { LARGEST_HELD } from '../../../src/main/jobs/collector';
import { experimentOf } from '../../../src/main/store/experiments';
import { Workbench } from '../../../src/main/workbench/workbench';
import { bitsOf, place } from '../../support/cli';

const MANY = { replicates: 20_000, batchSize: 8, observables: ['errorV'], recordEvery: 25 };
const LARGE = { method: 'full', summation: 'direct', particles: 6000, endTime: 6, observables: ['ssdV'] };

function bench() {
  const workbench = new Workbench(place().db, { workers: 2 });
  onTestFinished(() => workbench.close());
  return workbench;
}

function unbroken(design) {
  const here = place();
  here.run(design);
  return bitsOf(here.db);
}

const underWay = ({ queue }) =>
  expect.poll(() => queue.progress[0].fraction, { timeout: 30_000, interval: 5 }).toBeGreaterThan(0.02);

test.each([
  ['a slice', MANY, 0],
  ["a team's run", LARGE, 0],
  ["a team's run", LARGE, 1],
])('a worker that dies in %s is replaced, and its work redone', async (_, design, thread) => {
  const workbench = bench();
  const { finished } = workbench.start(planExperiment(design));
  await underWay(workbench);
  await workbench.queue.pool.threads[thread].terminate();
  expect(await finished).toBe('done');
  expect(bitsOf(workbench.db.name)).toBe(unbroken(design));
});

test('after a cancel, what waits and what comes later both run', async () => {
  const workbench = bench();
  const [first, second, third] = [{ ...MANY, replicates: 5e6 }, MANY, { replicates: 5 }].map((design) =>
    workbench.start(planExperiment(design)),
  );
  await underWay(workbench);
  workbench.stop(second.id, 'cancelled');
  workbench.stop(first.id, 'cancelled');
  expect(await Promise.all([first, second, third].map(({ finished }) => finished))).toEqual([
    'cancelled',
    'cancelled',
    'done',
  ]);
  expect(await workbench.start(planExperiment({})).finished).toBe('done');
  expect(experimentOf(workbench.db, first.id).runs).toBeGreaterThan(0);
});

test('a pause and a change of workers leave the bits as they are', async () => {
  const workbench = bench();
  const { id, finished } = workbench.start(planExperiment(MANY));
  await underWay(workbench);
  workbench.stop(id, 'paused');
  expect(await finished).toBe('paused');
  const resumed = workbench.resume(id).finished;
  await expect.poll(() => workbench.queue.progress[0].status, { interval: 1 }).toBe('running');
  workbench.queue.workers = 3;
  await expect.poll(() => workbench.queue.pool?.size, { interval: 1, timeout: 30_000 }).toBe(3);
  expect(await resumed).toBe('done');
  expect(bitsOf(workbench.db.name)).toBe(unbroken(MANY));
});

test('no more workers start than there is work for', async () => {
  const workbench = new Workbench(place().db, { workers: 1024 });
  onTestFinished(() => workbench.close());
  const threads = [];
  workbench.on('change', () => threads.push(workbench.queue.pool?.threads.length ?? 0));
  expect(await workbench.start(planExperiment({ replicates: 20 })).finished).toBe('done');
  expect(Math.max(...threads)).toBe(1);
});

test('quantiles that the workers share are those taken in memory', () => {
  const design = { replicates: 20_001, observables: ['ssdV', 'errorV'] };
  const here = place();
  here.run(design, '--workers', 3);
  const [result] = runDesign(design);
  expect(20_001 * 2 * result.times.length * 8).toBeGreaterThan(LARGEST_HELD);
  const rows = here.table(1).filter(({ observable }) => observable === 'errorV');
  for (const name of STATISTICS) expect(rows.map((row) => Number(row[name]))).toEqual(result.statistic('errorV', name));
});

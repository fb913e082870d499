import { expect, onTestFinished, test } from 'vitest';
import { planExperiment } from '../../../src/engine';
import { experimentOf } from '../../../src/main/store/experiments';
import { Workbench } from '../../../src/main/workbench';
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

// SIGKILL at random moments, from before the database exists to the last commit. `npm run soak` does 200.
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '../../src/engine/base/random';
import { bitsOf, place, query } from '../support/cli';

const KILLS = Number(process.env.SOAK_KILLS ?? 10);
const DESIGN = { replicates: 2500, endTime: 5, sweep: { method: ['rbm-1', 'rbm-r'], batchSize: [2, 4, 16] } };

test(`${KILLS} kills lose nothing`, async () => {
  const whole = place();
  const began = performance.now();
  whole.run(DESIGN);
  let span = performance.now() - began;
  const random = new Random(7);
  const tally = { kills: 0, midRun: 0, experiments: 0 };
  const wantsMore = () => tally.kills < KILLS || !tally.midRun;
  while (wantsMore()) {
    const here = place();
    here.write('design.json', DESIGN);
    let [stored, kept] = [undefined, 0];
    while (stored?.status !== 'done') {
      const { child, ended } = here.start(...(stored ? ['resume', 1] : ['run', 'design.json']));
      if (wantsMore()) await sleep(random.uniform() * span).then(() => child.kill('SIGKILL'));
      // On a machine that has since grown busy, every kill would come before the first run.
      if (!tally.midRun) span *= 1.1;
      const { status } = await ended;
      expect([null, 0]).toContain(status);
      if (status === null) tally.kills++;
      [stored] = here.json('list');
      if (!existsSync(here.db)) continue;
      expect(query(here.db, 'PRAGMA integrity_check')).toEqual([['ok']]);
      const [[rows, wholeRows]] = query(here.db, 'SELECT count(*), total(length(series) = 8 * 3 * 51) FROM runs');
      expect([rows, wholeRows]).toEqual([stored?.runs ?? 0, rows]);
      expect(rows).toBeGreaterThanOrEqual(kept);
      expect([undefined, 'interrupted', 'done']).toContain(stored?.status);
      if (rows > kept && stored.status !== 'done') tally.midRun++;
      kept = rows;
    }
    expect(bitsOf(here.db)).toBe(bitsOf(whole.db));
    tally.experiments++;
  }
  if (process.env.SOAK_KILLS) console.log(tally);
});

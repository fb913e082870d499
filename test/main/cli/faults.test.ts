// Each fault is caused for real.
import { spawn } from 'node:child_process';
import {
  chmodSync,
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRoot } from '../../../scripts/lib/system.js';
import { ROOT, bitsOf, digestOf, lacks, place, query } from '../../support/cli';

const LONG = { replicates: 60_000, batchSize: 8, observables: ['ssdV'], recordEvery: 20 };
const SOME_RUNS = 'SELECT count(*) FROM runs';

/** It would take hours, so only a stop inside the run lets the test end. */
const ENDLESS = {
  method: 'full',
  summation: 'direct',
  particles: 50_000,
  endTime: 10_000,
  recordEvery: 100_000,
  observables: ['ssdV'],
};

test('Ctrl-C keeps what is done, and `resume` completes it to the same bits', async () => {
  const [here, whole] = [place(), place()];
  const { child, ended } = here.start('run', here.write('design.json', LONG), '--json');
  await here.until(SOME_RUNS);
  child.kill('SIGINT');
  const { status, stdout, stderr } = await ended;
  expect([status, JSON.parse(stdout).status]).toEqual([130, 'interrupted']);
  expect(stderr).toMatch(/flockbench resume 1/);
  expect(here.json('resume', 1)).toMatchObject({ status: 'done', runs: LONG.replicates });
  whole.run(LONG);
  expect(bitsOf(here.db)).toBe(bitsOf(whole.db));
});

test.each([1, 2])('Ctrl-C stops %i workers inside one long run', async (workers) => {
  const here = place();
  const { child, ended } = here.start('run', here.write('design.json', ENDLESS), '--workers', workers);
  await here.until("SELECT 1 FROM experiments WHERE status = 'running'");
  await new Promise((resolve) => setTimeout(resolve, 700));
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
  expect(here.json('list')).toMatchObject([{ status: 'interrupted', runs: 0 }]);
});

test('a run that diverges is stored as failed, and the others go on', () => {
  const here = place();
  const design = {
    replicates: 200,
    endTime: 8,
    particles: 8,
    model: { kernel: { type: 'constant' } },
    observables: ['ssdV'],
    sweep: { 'model.coupling': [1, 11.6] },
  };
  const { status, stdout, stderr } = here.cli('run', here.write('design.json', design), '--json');
  const { failed, runs } = JSON.parse(stdout);
  expect([status, runs]).toEqual([1, 400]);
  expect(failed).toBeGreaterThan(0);
  expect(failed).toBeLessThan(200);
  expect(stderr).toMatch(
    /Warning: In case 2, the step may be unstable[^]*runs diverged.*at t = [\d.]+. The step is too large/,
  );
  const last = here.table(1).filter(({ t }) => t === '8');
  expect(last.map(({ n }) => Number(n))).toEqual([200, 200 - failed]);
  expect(Number.isFinite(Number(last[1].mean)) && last[1].mean !== '').toBe(true);
  here.ok('verify', 1);
});

test('a full disk stops the run with a message, and loses nothing', () => {
  const [here, whole] = [place(), place()];
  here.write('design.json', { replicates: 4000 });
  // A limit on the size of files makes writes fail as a full disk does.
  const { status, stderr } = here.shell(`trap '' XFSZ; ulimit -f 5000; "$@" run design.json`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/test.db: the disk is full/)]);
  expect(query(here.db, 'PRAGMA integrity_check')).toEqual([['ok']]);
  expect(here.json('resume', 1).status).toBe('done');
  whole.run({ replicates: 4000 });
  expect(bitsOf(here.db)).toBe(bitsOf(whole.db));
});

test('an export appears whole or not at all', async () => {
  const here = place();
  here.run({ replicates: 20_000 });
  here.write('out.csv', 'earlier');
  const { status, stderr } = here.shell(`trap '' XFSZ; ulimit -f 1000; "$@" export 1 --table runs --out out.csv`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/out.csv: the disk is full/)]);
  const partials = () => readdirSync(here.folder).filter((name) => name.endsWith('.partial'));
  const { child, ended } = here.start('export', 1, '--table', 'runs', '--out', 'out.csv');
  await expect.poll(partials, { timeout: 30_000, interval: 5 }).toHaveLength(1);
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
  expect([here.read('out.csv'), partials()]).toEqual(['earlier', []]);
  expect(here.cli('export', 1, '--out', '/dev/full')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/the disk is full/),
  });
  expect(here.shell('set -o pipefail; "$@" export 1 --table runs | head -1')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^case,.*\r\n$/),
  });
});

test.skipIf(isRoot && lacks('setpriv'))('a read-only folder gets a message, and is left as it was', () => {
  const here = place();
  here.run({ replicates: 1 });
  const digest = digestOf(here.db);
  chmodSync(here.folder, 0o555);
  // Root may write anywhere, until it gives that right up.
  const { status, stderr } = here.shell(`${isRoot ? 'setpriv --bounding-set -dac_override' : ''} "$@" run design.json`);
  chmodSync(here.folder, 0o755);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/test.db: it or its folder is read-only/)]);
  expect(digestOf(here.db)).toBe(digest);
});

function overwrite(path, at) {
  const descriptor = openSync(path, 'r+');
  writeSync(descriptor, Buffer.alloc(20_000, 0x5a), 0, 20_000, at);
  closeSync(descriptor);
}

test.each([
  ['damaged', (path) => overwrite(path, 3 * 16384), /is damaged, and was left as it is/],
  ['cut off', (path) => truncateSync(path, 100_000), /is damaged/],
  ['text', (path) => writeFileSync(path, 'x,v\n1,2\n'), /not a Flockbench database/],
  [
    "another program's",
    (path) => (writeFileSync(path, ''), query(path, 'CREATE TABLE notes (text)')),
    /not a Flockbench database/,
  ],
  ['newer', (path) => query(path, 'PRAGMA user_version = 99'), /a newer release of Flockbench wrote it \(format 99/],
])('a %s database gets a message, and is left as it was', (_, spoil, message) => {
  const [here, other] = [place(), place()];
  here.run({ replicates: 200 });
  spoil(here.db);
  const digest = digestOf(here.db);
  for (const result of [here.cli('list'), here.cli('run', 'design.json'), other.cli('merge', here.db)])
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(digestOf(here.db)).toBe(digest);
  expect(readdirSync(here.folder).sort()).toEqual(['design.json', 'test.db']);
});

test('several commands share a new database', async () => {
  const here = place();
  here.write('design.json', { replicates: 3000 });
  const results = await Promise.all([1, 2, 3, 4].map(() => here.start('run', 'design.json', '--json').ended));
  expect(results.map(({ status, stderr }) => [status, stderr])).toEqual(Array(4).fill([0, '']));
  expect(new Set([1, 2, 3, 4].map((id) => bitsOf(here.db, id))).size).toBe(1);
});

test('an experiment is never run twice at once, and is free once its owner is killed', async () => {
  const here = place();
  const { child, ended } = here.start('run', here.write('design.json', ENDLESS), '--workers', 1);
  await here.until("SELECT 1 FROM experiments WHERE status = 'running'");
  expect(here.json('list')[0].status).toBe('running');
  expect(here.cli('resume', 1)).toMatchObject({ status: 2, stderr: expect.stringMatching(/already being run/) });
  expect(here.cli('delete', 1)).toMatchObject({ status: 2, stderr: expect.stringMatching(/Stop it before/) });
  child.kill('SIGKILL');
  await ended;
  expect(here.json('list')[0].status).toBe('interrupted');
});

test('killing the launcher stops the command under it', async () => {
  const here = place();
  here.write('design.json', ENDLESS);
  const { ELECTRON_RUN_AS_NODE, ...env } = here.env;
  const launcher = spawn(
    process.env.FLOCKBENCH_HOST_NODE,
    [join(ROOT, 'scripts/flockbench.js'), 'run', 'design.json', '--db', here.db],
    { cwd: here.folder, env, stdio: 'ignore' },
  );
  await here.until("SELECT 1 FROM experiments WHERE status = 'running'");
  launcher.kill('SIGKILL');
  await expect.poll(() => here.json('list')[0].status, { timeout: 30_000 }).toBe('interrupted');
});

test('a file past the limit is refused without being read', () => {
  const here = place();
  truncateSync(here.path(here.write('huge.csv', '')), 3e9);
  expect(here.cli('run', here.write('design.json', { initial: { file: 'huge.csv' } }))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/larger than the limit of 250 MB/),
  });
  expect(existsSync(here.db)).toBe(false);
});

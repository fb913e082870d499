import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planExperiment } from '../../../src/engine/library';
import { EXAMPLES } from '../../../src/main/studies/examples';
import { runDesign } from '../../../src/engine/library';
import { CLI, ROOT, bitsOf, digestOf, lacks, place, query, rowsOfCsv } from '../../support/cli';
import { referencePath, state64 } from '../../support/engine';

const SMALL = {
  name: 'small',
  replicates: 7,
  endTime: 0.5,
  observables: ['ssdV', 'errorV'],
  sweep: { method: ['full', 'rbm-r'], 'model.kernel.beta': [0.25, 1] },
};

describe('a stored experiment', () => {
  const here = place();
  const result = here.run(SMALL);

  test('is reported, and listed, with the fixed keys', () => {
    expect(result).toEqual({
      id: 1,
      name: 'small',
      status: 'done',
      cases: 4,
      runs: 16,
      failed: 0,
      seconds: expect.any(Number),
    });
    expect(here.json('list')).toEqual([result]);
    expect(here.ok('list')).toMatch(/1 .* done +4 +16 +0 .*small/);
    expect(here.json('cases', 1)[3]).toMatchObject({
      case: 4,
      runs: 7,
      parameters: { method: 'rbm-r', summation: 'direct' },
    });
    expect(query(here.db, 'PRAGMA journal_mode')).toEqual([['wal']]);
  });

  test("exports runs with the engine's very numbers", () => {
    const text = here.ok('export', 1, '--table', 'runs');
    expect(text.split('\r\n')[0]).toBe(
      'case,method,particles,dimension,batchSize,tau,dt,model.kernel.beta,replicate,t,ssdV,errorV',
    );
    const rows = rowsOfCsv(text).filter((row) => row.case === '4' && row.replicate === '6');
    expect(rows.map(({ t }) => t)).toEqual(['0', '0.1', '0.2', '0.3', '0.4', '0.5']);
    expect(rows.map(({ errorV }) => Number(errorV))).toEqual([...runDesign(SMALL)[3].series('errorV', 6)]);
  });

  test('exports a summary of those runs', () => {
    const summary = here.table(1, '--table', 'summary');
    expect(Object.keys(summary[0]).slice(8).join()).toBe('observable,t,n,mean,sd,sem,min,q05,q25,median,q75,q95,max');
    const values = here
      .table(1, '--table', 'runs', '--case', 3)
      .filter(({ t }) => t === '0.3')
      .map(({ ssdV }) => Number(ssdV))
      .sort((a, b) => a - b);
    const row = summary.find((other) => other.case === '3' && other.t === '0.3' && other.observable === 'ssdV');
    expect([row.n, row.min, row.median, row.q75].map(Number)).toEqual([
      7,
      values[0],
      values[3],
      values[4] + (values[5] - values[4]) / 2,
    ]);
    expect(summary[0]).toMatchObject({ n: '1', sd: '' });
  });

  test('exports states that are those of the stored run, and that start another', () => {
    here.ok('export', 1, '--table', 'states', '--case', 3, '--replicate', 2, '--at', 0.3, '--out', 'state.csv');
    expect(here.read('state.csv')).toMatch(/^case,replicate,t,particle,x1,v1\r\n3,2,0.3,1,/);
    const other = place();
    other.run({ initial: { file: here.path('state.csv') }, replicates: 1 });
    expect(other.table(1, '--table', 'runs')[0].ssdV).toBe(
      here.table(1, '--table', 'runs', '--case', 3, '--replicate', 2)[3].ssdV,
    );
    expect(here.table(1, '--table', 'states', '--at', 'all')).toHaveLength(6 * 64);
  });

  test.each([
    [['show', 9], /no experiment 9/],
    [['show', 'x'], /ID: "x" is not allowed/],
    [['export', 1, '--table', 'run'], /Did you mean "runs"/],
    [['export', 1, '--table', 'states', '--at', 0.25], /at: 0.25 is not a time of this run/],
    [['export', 1, '--table', 'states', '--case', 5], /case: 5 does not exist/],
    [['export', 1, '--table', 'runs', '--replicate', 8], /replicate: 8 does not exist/],
    [['export', 1, '--out', 'test.db'], /is the database/],
    [['run', 'design.json', '--workers', 0], /--workers: "0"/],
    [['run', 'missing.json'], /no such file/],
    [['lst'], /Did you mean list/],
  ])('refuses %j', (args, message) => {
    expect(here.cli(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

test.each([
  [{ batchSize: 65 }, /batchSize: 65 is more than the 64 particles. Use 2 to 64/],
  [{ dt: 0.03 }, /dt: 0.03 does not divide tau/],
  [{ replicate: 3 }, /replicate: unknown key. Did you mean "replicates"/],
  ['{"tau": }', /design.json: line 1, column 9/],
  [{ initial: { file: 'nowhere.csv' } }, /initial.file: .*nowhere.csv: there is no such file/],
  [{ replicates: 1e7, endTime: 30_000 }, /replicates: 10,000,000 need about .* TB of disk/],
])('bad design %j is refused before anything is stored', (design, message) => {
  const here = place();
  expect(here.cli('run', here.write('design.json', design))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(here.db)).toBe(false);
  expect(here.json('list')).toEqual([]);
});

test('`show` gives a file that runs to the same bits anywhere, the table being gone', () => {
  const here = place();
  mkdirSync(here.path('sub'));
  here.write('sub/state.csv', readFileSync(referencePath('state-64.csv')));
  here.ok('run', here.write('sub/design.json', { ...SMALL, initial: { file: 'state.csv' } }));
  rmSync(here.path('sub'), { recursive: true });
  const other = place();
  other.run(here.ok('show', 1));
  expect(bitsOf(other.db)).toBe(bitsOf(here.db));
  expect(here.table(1, '--table', 'states', '--at', 0).map(({ x1, v1 }) => [Number(x1), Number(v1)])).toEqual(state64);
});

test.each([
  [
    'many small runs',
    { replicates: 700, endTime: 2, sweep: { method: ['rbm-1', 'rbm-r', 'mc'], batchSize: [2, 5, 32] } },
  ],
  [
    'one run shared by the team',
    {
      particles: 3001,
      dimension: 2,
      replicates: 1,
      endTime: 2,
      summation: 'direct',
      sweep: { method: ['full', 'mc'] },
    },
  ],
  [
    'a large flock with the fast sum',
    {
      particles: 150_001,
      replicates: 1,
      endTime: 5,
      recordEvery: 10,
      model: { kernel: { beta: 0.37 } },
      sweep: { method: ['rbm-1', 'rbm-r'] },
    },
  ],
])('1, 2 and 3 workers give the same bits: %s', (_, design) => {
  const [one, ...others] = [1, 2, 3].map((workers) => {
    const here = place();
    here.run(design, '--workers', workers);
    return bitsOf(here.db);
  });
  expect(others).toEqual([one, one]);
});

test('added replicates make what a longer run would have, and the old rows stay', () => {
  const [here, whole] = [place(), place()];
  here.run(SMALL);
  const before = query(here.db, 'SELECT id, series FROM runs ORDER BY id');
  expect(here.json('resume', 1, '--add', 5).runs).toBe(26);
  whole.run({ ...SMALL, replicates: 12 });
  expect(bitsOf(here.db)).toBe(bitsOf(whole.db));
  expect(query(here.db, 'SELECT id, series FROM runs ORDER BY id LIMIT 16')).toEqual(before);
  expect(JSON.parse(here.ok('show', 1)).replicates).toBe(12);
});

test('`verify` finds a changed bit', () => {
  const here = place();
  here.run(SMALL);
  expect(here.ok('verify', 1)).toMatch(/All 16 stored runs/);
  query(
    here.db,
    'UPDATE runs SET series = (SELECT series FROM runs WHERE case_id = 3 AND replicate = 1) WHERE case_id = 3 AND replicate = 5',
  );
  expect(here.cli('verify', 1)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/1 of 16 runs differ.*\n {2}case 3, replicate 5\n.*summary of case 3/),
  });
});

test('`merge` copies once, brings later replicates, and leaves its source alone', () => {
  const [here, other] = [place(), place()];
  here.run({ replicates: 2 });
  other.run({ ...SMALL, initial: { file: referencePath('state-64.csv') } });
  const digest = digestOf(other.db);
  expect(here.json('merge', other.db, other.db, here.db).map(({ isNew, addedRuns }) => [isNew, addedRuns])).toEqual([
    [true, 16],
    [false, 0],
    [false, 0],
    [false, 0],
  ]);
  expect(digestOf(other.db)).toBe(digest);
  other.ok('resume', 1, '--add', 3);
  here.ok('merge', other.db);
  expect(here.json('list')).toMatchObject([{ id: 1 }, { id: 2, status: 'done', runs: 22 }]);
  expect(bitsOf(here.db, 2)).toBe(bitsOf(other.db));
  here.ok('verify', 2);
});

test('the trash restores, and emptying it frees the disk', () => {
  const here = place();
  here.run({ replicates: 2 });
  here.run({ replicates: 3000 });
  const size = statSync(here.db).size;
  here.ok('delete', 2);
  expect([here.json('list').length, here.json('list', '--trash').length]).toEqual([1, 1]);
  here.ok('restore', 2);
  expect(here.ok('empty-trash')).toMatch(/Deleted 0/);
  here.ok('delete', 2);
  here.ok('empty-trash');
  expect(statSync(here.db).size).toBeLessThan(size / 10);
  expect(here.run({ replicates: 1 }).id).toBe(3);
});

test("a user's text stays text in SQL, on the terminal and in CSV", () => {
  const here = place();
  const name = `'); DROP TABLE runs; --\x1b[2J`;
  here.run({
    name,
    replicates: 1,
    endTime: 0.1,
    model: { kernel: { type: 'expression' } },
    sweep: { 'model.kernel.formula': ['+1/(1+r)'] },
  });
  here.ok('label', 1, '--tags', 'a,b', '--star');
  expect(here.json('list')[0].name).toBe(name);
  expect(here.ok('list')).toContain("★ '); DROP TABLE runs; --\\u001b[2J #a #b");
  expect(here.table(1)[0]['model.kernel.formula']).toBe("'+1/(1+r)");
});

test("the default database is made in the user's data folder", () => {
  const here = place();
  execFileSync(process.execPath, [CLI, 'run', here.write('design.json', { replicates: 1 })], {
    cwd: here.folder,
    env: here.env,
  });
  expect(query(here.path('home/flockbench.db'), 'SELECT count(*) FROM runs')).toEqual([[1]]);
});

test.skipIf(lacks('script'))('a terminal gets a progress bar, and a pipe none', () => {
  const here = place();
  here.write('design.json', { replicates: 40_000, observables: ['ssdV'] });
  expect(here.shell('script -qec "$(printf "%q " "$@") run design.json" /dev/null').stdout).toMatch(
    /█.*\d+% {2}[\d,]+ of 40,000 runs/,
  );
  expect(here.cli('run', 'design.json').stderr).toBe('');
});

test('`npm run -s cli` prints only the result, and builds nothing again', () => {
  const built = statSync(CLI).mtimeMs;
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  expect(
    spawnSync('npm', ['run', '-s', 'cli', '--', 'list', '--json', '--db', place().db], {
      cwd: ROOT,
      env,
      encoding: 'utf8',
    }),
  ).toMatchObject({ status: 0, stdout: '[]\n', stderr: '' });
  expect(statSync(CLI).mtimeMs).toBe(built);
});

test('the published schema is the current one, and every example is sound', () => {
  const here = place();
  expect(here.ok('schema')).toBe(readFileSync(join(ROOT, 'resources/experiment.schema.json'), 'utf8'));
  const names = here
    .ok('example')
    .split('\n')
    .slice(1, -1)
    .map((line) => line.split(' ')[0]);
  expect(names).toContain('million-particles');
  expect(JSON.parse(here.ok('example', 'clusters'))).toEqual(EXAMPLES.get('clusters'));
  for (const name of names) expect(planExperiment(EXAMPLES.get(name)).cases.length).toBeGreaterThan(0);
});

test('`list` starts without building the schemas of designs and figures', () => {
  const here = place();
  here.run({ replicates: 1 });
  const hook = `require('module').registerHooks({ load(url, context, next) { return console.error(url), next(url, context); } })`;
  const { stderr } = here.shell(`"$1" -r ./${here.write('hook.cjs', hook)} "\${@:2}" list`);
  expect(stderr).toMatch(/shared-workbench-/);
  expect(stderr).not.toMatch(/shared-(schema|spec)-/);
});

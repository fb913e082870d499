// Ordinary slips must not lose, replace or misreport what is stored.
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  statSync,
  truncateSync,
} from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { planExperiment } from '../../../src/engine/design/cases';
import { parseValues, typedNumber } from '../../../src/engine/design/ranges';
import { forecastOf } from '../../../src/engine/run/forecast';
import { checkCapacity } from '../../../src/main/jobs/capacity';
import { casesOf } from '../../../src/main/store/cases';
import { openDatabase } from '../../../src/main/store/database';
import { runPages } from '../../../src/main/store/runs';
import { emptyTrash } from '../../../src/main/store/trash';
import { CLI, bitsOf, digestOf, place, query } from '../../support/cli';
import { caseOf, refusal, startingFrom } from '../../support/engine';

const SMALL = { replicates: 20, endTime: 1 };
const seed = place();
for (const name of ['one', 'two'])
  seed.run({ ...SMALL, name, initial: { file: seed.write('state.csv', 'x,v\n0,1\n1,0\n2,-1\n') }, method: 'rbm-1' });
const figureOf = (...ids) => JSON.stringify({ panels: ids.map((experiment) => ({ sources: [{ experiment }] })) });
query(seed.db, `INSERT INTO figures (name, spec, saved_at) VALUES ('Both', '${figureOf(1, 2)}', '2026')`);
query(seed.db, `INSERT INTO studies (experiments, created_at) VALUES ('{"single":2}', '2026')`);

function twoExperiments() {
  const here = place();
  copyFileSync(seed.db, here.db);
  return here;
}

function connection(path, open = (file) => new Sqlite(file)) {
  const db = open(path);
  onTestFinished(() => db.close());
  return db;
}

const failing = (status, message) => ({ status, stderr: expect.stringMatching(message) });

describe('what is typed', () => {
  test.each([
    ['2 to 32 tmies 2', /"tmies" does not belong there. Did you mean "times"/],
    ['0.1 to 0.0125 times', /needs a number after "times"/],
    ['2,048, 4,096', /Is it 2048 or 2, 048/],
    ['1,000', /Is it 1000 or/],
    ['1,000 to 4,000', /Is it 1000 or 1.000/],
  ])('as the sweep %s is asked about', (text, message) =>
    expect(refusal(() => parseValues('p', text, true))).toMatch(message),
  );

  test('as a number is never guessed', () => {
    expect([
      typedNumber('1,000'),
      typedNumber('1,000', true),
      typedNumber('0,125'),
      parseValues('', '64,128,256'),
    ]).toEqual([undefined, 1000, 0.125, [64, 128, 256]]);
    expect(refusal(() => caseOf({ endTime: '1,000' }))).toMatch(/Is it 1000 or 1.000/);
    expect(refusal(() => caseOf({ tau: 1e-320 }))).toMatch(/from 1e-100 to 1e\+100/);
  });
});

describe('replacing and deleting', () => {
  test('no output replaces a database or its log, and any other file is replaced with a note', () => {
    const here = twoExperiments();
    copyFileSync(seed.db, here.path('other.csv'));
    const before = digestOf(here.path('other.csv'));
    for (const out of ['other.csv', 'test.db', 'test.db-wal'])
      expect(here.cli('export', 1, '--out', out)).toMatchObject(failing(2, /database/));
    expect(here.cli('figure', 1, '--out', 'other.csv').status).toBe(2);
    expect(digestOf(here.path('other.csv'))).toBe(before);
    expect(here.cli('export', 1, '--out', here.write('old.csv', 'old'))).toMatchObject(
      failing(0, /old.csv will be replaced/),
    );
  });

  test('a saved figure says what is in the trash, and keeps the panels that are left', () => {
    const here = twoExperiments();
    here.ok('delete', 2);
    expect(here.cli('figure', '--saved', 'Both', '--out', 'a.csv')).toMatchObject(
      failing(0, /Experiment 2 is in the trash/),
    );
    expect(here.cli('empty-trash')).toMatchObject(failing(0, /needed by the saved figure “Both”, and by a study/));
    expect(here.cli('figure', '--saved', 'Both', '--out', 'b.csv')).toMatchObject(
      failing(0, /Experiment 2 has been deleted, and is left out/),
    );
    expect(here.read('b.csv')).toMatch(/^1,line/m);
  });

  test('what is restored in time is spared, and what is not is refused', () => {
    const here = twoExperiments();
    const db = connection(here.db, openDatabase);
    expect(emptyTrash(db, [1]).deleted).toBe(0);
    query(here.db, 'UPDATE experiments SET trashed = 2 WHERE id = 2');
    expect(here.cli('restore', 2)).toMatchObject(failing(2, /being deleted for good/));
  });

  test('a reader of runs that are being deleted fails', () => {
    const here = place();
    here.run({ replicates: 3000 });
    here.ok('delete', 1);
    const db = connection(here.db, openDatabase);
    const pages = runPages(db, casesOf(db, 1)[0]);
    pages.next();
    here.ok('empty-trash');
    expect(() => [...pages]).toThrow(/being deleted for good/);
  });

  test("another program's open cursor neither hangs emptying the trash nor is hidden", () => {
    const here = twoExperiments();
    here.ok('delete', 2);
    const cursor = connection(here.db).prepare('SELECT * FROM runs').iterate();
    cursor.next();
    expect(here.ok('empty-trash')).toMatch(/Deleted 1 experiment. Another program is reading/);
    cursor.return();
    expect(here.ok('empty-trash')).toBe('Deleted 0 experiments.\n');
  });
});

describe('the database is one whole file', () => {
  test('that a plain copy takes while another program has it open, and `backup` too', () => {
    const [here, other] = [twoExperiments(), place()];
    connection(here.db).prepare('SELECT 1 FROM runs').get();
    here.run(SMALL);
    here.ok('label', 3, '--notes', 'late');
    spawnSync('cp', [here.db, other.db]);
    expect(query(other.db, 'SELECT status, notes FROM experiments WHERE id = 3')).toEqual([['done', 'late']]);
    here.ok('backup', 'kept/copy.db');
    expect([bitsOf(here.path('kept/copy.db'), 3), readdirSync(here.path('kept'))]).toEqual([
      bitsOf(here.db, 3),
      ['copy.db'],
    ]);
    expect(here.cli('backup', 'kept/copy.db')).toMatchObject(failing(2, /never replaces/));
  });

  test('even if it is renamed in the middle of a run', async () => {
    const here = place();
    const { ended } = here.start('run', here.write('long.json', { replicates: 1e6 }));
    await here.until('SELECT runs > 0 FROM cases');
    renameSync(here.db, here.path('renamed.db'));
    expect(await ended).toMatchObject(failing(1, /moved or renamed/));
    expect(readdirSync(here.folder).filter((name) => name.startsWith('test.db'))).toEqual([]);
    expect(
      query(
        here.path('renamed.db'),
        'SELECT status, runs > 0 AND runs = (SELECT count(*) FROM runs) FROM experiments, cases',
      ),
    ).toEqual([['interrupted', 1]]);
  });

  test('and is refused if it is cut short', () => {
    const here = twoExperiments();
    truncateSync(here.db, statSync(here.db).size - 200);
    for (const result of [here.cli('export', 1), place().cli('merge', here.db)])
      expect(result).toMatchObject(failing(1, /damaged/));
  });

  test.each([
    "UPDATE experiments SET design = '{\"mod' WHERE id = 1",
    "UPDATE experiments SET tags = '7' WHERE id = 1",
    "UPDATE cases SET parameters = '[' WHERE experiment_id = 1",
    'UPDATE runs SET series = substr(series, 9) WHERE id = 3',
  ])('whose other experiments outlive %s', (damage) => {
    const [here, other] = [twoExperiments(), place()];
    query(here.db, damage);
    const named = /Experiment 1 is damaged/;
    expect(here.json('list')).toHaveLength(2);
    expect(here.cli('export', 1, '--table', 'runs')).toMatchObject(failing(1, named));
    expect(other.cli('merge', here.db)).toMatchObject(failing(1, named));
    expect(other.json('list').filter(({ status }) => status === 'done')).toMatchObject([{ name: 'two' }]);
    for (const command of [['export', 2], ['delete', 1], ['empty-trash']]) here.ok(...command);
  });

  test('in which a short summary is worked out again, and a short state is named', () => {
    const here = twoExperiments();
    query(here.db, 'UPDATE summaries SET statistics = substr(statistics, 17)');
    expect(here.ok('export', 1)).toBe(seed.ok('export', 1));
    query(here.db, 'UPDATE fields SET data = substr(data, 9)');
    expect(here.cli('export', 1, '--table', 'states')).toMatchObject(failing(1, /damaged: the field x/));
  });

  // Root may write anywhere, so the command gives up that right.
  const unprivileged =
    process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', process.execPath] : [process.execPath];

  test.skipIf(process.platform !== 'linux')('that can be read and merged from in a read-only folder', () => {
    const [here, other] = [twoExperiments(), place()];
    mkdirSync(other.path('tmp'));
    const run = (db, ...args) =>
      spawnSync(unprivileged[0], [...unprivileged.slice(1), CLI, '--db', db, ...args], {
        encoding: 'utf8',
        env: { ...other.env, TMPDIR: other.path('tmp') },
      });
    chmodSync(here.db, 0o444);
    chmodSync(here.folder, 0o555);
    onTestFinished(() => chmodSync(here.folder, 0o755));
    expect(run(here.db, 'export', '1').stdout).toBe(seed.ok('export', 1));
    expect(run(here.db, 'figure', '1', '--out', other.path('a.csv')).status).toBe(0);
    expect(run(here.db, 'delete', '1')).toMatchObject(failing(1, /read-only/));
    expect(run(other.db, 'merge', here.db).status).toBe(0);
    expect([bitsOf(other.db, 2), readdirSync(other.path('tmp'))]).toEqual([bitsOf(seed.db, 2), []]);
  });

  test('whose figures and studies are imported once, with their new numbers', () => {
    const other = place();
    other.run(SMALL);
    query(other.db, `INSERT INTO figures (name, spec, saved_at) VALUES ('Both', '${figureOf(1)}', '2025')`);
    expect(other.ok('merge', seed.db)).toMatch(/with 1 figure and 1 study/);
    expect(other.ok('merge', seed.db)).not.toMatch(/figure/);
    expect(query(other.db, "SELECT name, spec ->> '$.panels[0].sources[0].experiment' FROM figures")).toEqual([
      ['Both', 1],
      ['Both 2', 2],
    ]);
    expect(query(other.db, 'SELECT experiments FROM studies')).toEqual([['{"single":3}']]);
  });

  test('and room is asked for its log and its tables too', () => {
    const { cases } = planExperiment({ replicates: 1000 });
    const { bytes } = forecastOf({ ...planExperiment({ replicates: 1000 }) });
    expect(refusal(() => checkCapacity(cases, { memory: 1e12, disk: 1.5 * bytes }))).toMatch(/of disk/);
    const rows = Array.from({ length: 5000 }, (_, i) => [i, 0]);
    const sizeOf = (design) => forecastOf(planExperiment({ ...design, endTime: 0.1, observables: ['ssdV'] })).bytes;
    expect(sizeOf(startingFrom(rows)) - sizeOf({ particles: 5000 })).toBe(80_000);
  });
});

test('replicates that would change nothing are not added', () => {
  const here = place();
  here.run({ method: 'full', endTime: 1 });
  expect(here.cli('resume', 1, '--add', 5)).toMatchObject(failing(0, /none are added/));
  expect(JSON.parse(here.ok('show', 1)).replicates).toBe(100);
});

test('an estimate says when it cannot tell', () => {
  const here = place();
  expect(
    here.cli('check', here.write('a.json', { model: { kernel: { type: 'cutoff' } }, reference: 'exact' })),
  ).toMatchObject(failing(0, /hard to tell/));
});

test("a file's name cannot drive the terminal", () => {
  const here = place();
  for (const args of [['run', '\x1b[2J.json'], ['\x1b[2J.json'], ['list', '--\x1b[2J']]) {
    const { status, stderr } = here.cli(...args);
    expect([status, stderr.includes('\x1b')]).toEqual([2, false]);
  }
  expect(existsSync(here.db)).toBe(false);
});

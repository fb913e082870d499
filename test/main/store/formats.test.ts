// A database of each released format must open, export and replay in every later release.
import { copyFileSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { planExperiment } from '../../../src/engine/library';
import { checkCapacity } from '../../../src/main/jobs/capacity';
import { openDatabase } from '../../../src/main/store/database';
import { MIGRATIONS } from '../../../src/main/store/migrations';
import { closeScratch, openScratch, readColumns, writeBlock } from '../../../src/main/store/scratch';
import { ROOT, bitsOf, place, query } from '../../support/cli';
import { refusal } from '../../support/engine';

const FOLDER = join(ROOT, 'test/data/formats');
const FORMATS = MIGRATIONS.map((_, k) => `format-${k + 1}`);

function copyOf(format) {
  const here = place();
  copyFileSync(join(FOLDER, `${format}.db`), here.db);
  return here;
}

test.each(FORMATS)('%s opens, exports and replays', (format) => {
  const here = copyOf(format);
  const expected = JSON.parse(readFileSync(join(FOLDER, `${format}.json`), 'utf8'));
  expect(here.json('list')).toEqual(expected.list);
  for (const { id, runs } of expected.list)
    expect(here.json('verify', id)).toEqual({ checked: runs, differing: [], wrongSummaries: [] });
  for (const [command, output] of Object.entries(expected.outputs))
    expect(here.cli(...command.split(' ')).stdout, command).toBe(output);
  here.ok('figure', '--saved', 'Kept', '--out', 'figure.svg');
  const other = place();
  other.ok('merge', here.db);
  expect(bitsOf(other.db, 2)).toBe(bitsOf(here.db, 2));
});

test('a migration backs up first', () => {
  const here = copyOf(FORMATS.at(-1));
  const bits = bitsOf(here.db);
  openDatabase(here.db, { migrations: [...MIGRATIONS, 'CREATE TABLE later (id)'] }).close();
  const backup = `${here.db}.${FORMATS.at(-1)}.backup`;
  expect([here.db, backup].map((path) => query(path, 'PRAGMA user_version')[0][0])).toEqual([
    MIGRATIONS.length + 1,
    MIGRATIONS.length,
  ]);
  expect([bitsOf(here.db), bitsOf(backup)]).toEqual([bits, bits]);
});

test('a migration that fails changes nothing', () => {
  const here = copyOf(FORMATS.at(-1));
  const bits = bitsOf(here.db);
  expect(() => openDatabase(here.db, { migrations: [...MIGRATIONS, 'DELETE FROM runs; NOT SQL'] })).toThrow(/syntax/);
  expect([bitsOf(here.db), query(here.db, 'PRAGMA user_version')[0][0]]).toEqual([bits, MIGRATIONS.length]);
});

test('runs that do not fit in memory are turned round through a scratch file that leaves no trace', () => {
  const here = place();
  const runs = Array.from({ length: 23 }, (_, run) => [run, 100 + run, 200 + run]);
  const scratch = openScratch(here.db, 3);
  const blocks = [
    [9, 23],
    [0, 9],
  ].map(([from, to]) => writeBlock(scratch, from, Float64Array.from(runs.slice(from, to).flat())));
  expect(Array.from(readColumns(scratch, blocks, 1, 3), (column) => [...column])).toEqual(
    [1, 2].map((k) => runs.map((series) => series[k])),
  );
  closeScratch(scratch);
  expect(readdirSync(here.folder)).toEqual([]);
});

test('what would not fit in the free memory or disk is refused with what to reduce', () => {
  const { cases } = planExperiment({ particles: 1e6 });
  expect(refusal(() => checkCapacity(cases, { memory: 1e8, disk: 1e12 }))).toMatch(
    /^particles: 1,000,000 need about .* and 100 MB is free. Reduce particles/,
  );
  expect(refusal(() => checkCapacity(cases, { memory: 1e12, disk: 1e4 }))).toMatch(
    /^replicates: 100 need about .* of disk.*Reduce replicates/,
  );
});

import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { afterAll, expect } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'out/main/cli.js');

const SCRATCH = mkdtempSync(join(tmpdir(), 'flockbench-test-'));
afterAll(() => rmSync(SCRATCH, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(SCRATCH, 'f'));
export const rowsOfCsv = (text) => parse(text, { columns: true });
export const digestOf = (path) => createHash('sha1').update(readFileSync(path)).digest('hex');

/** A test that needs a system package is skipped without it, except in CI, where it fails. */
export const lacks = (...commands) =>
  !process.env.CI &&
  commands.some((command) => spawnSync('sh', ['-c', 'PATH="$PATH:/usr/sbin" command -v "$0"', command]).status !== 0);

export function query(path, sql) {
  const db = new Sqlite(path);
  try {
    const statement = db.prepare(sql);
    return statement.reader ? statement.raw().all() : statement.run();
  } finally {
    db.close();
  }
}

/** A hash of every stored bit of an experiment: its runs and its summaries. */
export function bitsOf(path, id = 1) {
  const hash = createHash('sha1');
  const rows = [
    ...query(
      path,
      `SELECT number, replicate, failed_at, series FROM runs JOIN cases ON cases.id = case_id WHERE experiment_id = ${id} ORDER BY 1, 2`,
    ),
    ...query(
      path,
      `SELECT number, summaries.runs, 0, statistics FROM summaries JOIN cases ON cases.id = case_id WHERE experiment_id = ${id} ORDER BY 1`,
    ),
  ];
  expect(rows.length).toBeGreaterThan(0);
  for (const row of rows) hash.update(String(row.slice(0, 3))).update(row[3]);
  return hash.digest('hex');
}

/** A user's folder, with the built command to run in it. */
export function place(folder = newFolder(), extra = {}) {
  const db = join(folder, 'test.db');
  const env = { ...process.env, FLOCKBENCH_HOME: join(folder, 'home'), ...extra };
  const line = (args) => [CLI, '--db', db, ...args.map(String)];
  const self = {
    folder,
    db,
    env,
    path: (name) => join(folder, name),
    write(name, content) {
      writeFileSync(
        join(folder, name),
        typeof content === 'string' || ArrayBuffer.isView(content) ? content : JSON.stringify(content),
      );
      return name;
    },
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    cli: (...args) => spawnSync(process.execPath, line(args), { cwd: folder, env, encoding: 'utf8', maxBuffer: 1e9 }),

    /** In a shell, where "$@" is the command with its database. */
    shell: (script) =>
      spawnSync('bash', ['-c', script, 'bash', process.execPath, ...line([])], { cwd: folder, env, encoding: 'utf8' }),

    ok(...args) {
      const { status, stdout, stderr } = self.cli(...args);
      expect(status, stderr).toBe(0);
      return stdout;
    },
    json: (...args) => JSON.parse(self.ok(...args, '--json')),
    run: (design, ...args) => self.json('run', self.write('design.json', design), ...args),
    table: (...args) => rowsOfCsv(self.ok('export', ...args)),

    start(...args) {
      const child = spawn(process.execPath, line(args), { cwd: folder, env });
      const output = { stdout: '', stderr: '' };
      for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
      return {
        child,
        output,
        ended: new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output }))),
      };
    },

    async until(sql) {
      const holds = () => {
        try {
          return query(db, sql)[0]?.[0];
        } catch {
          return false;
        }
      };
      await expect.poll(holds, { timeout: 60_000, interval: 10 }).toBeTruthy();
    },
  };
  return self;
}

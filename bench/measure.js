// Runs the product and the baselines, and lays the results out.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { root } from '../scripts/lib/paths.js';
import { findPython } from '../scripts/lib/system.js';

export const { values: options, positionals: parts } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, only: { type: 'string', default: '' } },
});

export const scratch = mkdtempSync(join(tmpdir(), 'flockbench-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** @typedef {import('../src/engine/library').DesignInput} Design */

export const DATABASE = join(scratch, 'bench.db');

/**
 * @param {string} command
 * @param {string[]} args
 */
export function execute(command, args, env = process.env) {
  const began = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', env });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${stderr ?? error?.message}`);
  return { stdout, stderr, wall: (performance.now() - began) / 1000 };
}

/**
 * Runs the built command, with no launcher. Processor times are in seconds.
 * @param {(string | number)[]} args
 */
export function flockbench(...args) {
  const result = execute(process.execPath, [
    '--import',
    pathToFileURL(join(root, 'bench/usage.js')).href,
    join(root, 'out/main/cli.js'),
    '--db',
    DATABASE,
    ...args.map(String),
  ]);
  const [kilobytes, allThreads, mainThread] = (/usage (.*)/.exec(result.stderr)?.[1] ?? '').split(' ').map(Number);
  return { ...result, megabytes: (kilobytes * 1024) / 1e6, allThreads, mainThread };
}

export const HOST_NODE = process.env.FLOCKBENCH_HOST_NODE ?? 'node';

/**
 * Runs the command as a user does, through the launcher on the host's Node.
 * @param {(string | number)[]} args
 */
export function launched(...args) {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  return execute(HOST_NODE, [join(root, 'scripts/flockbench.js'), '--db', DATABASE, ...args.map(String)], env);
}

export function freshDatabase() {
  rmSync(DATABASE, { force: true });
}

/**
 * The arguments that run a design in a new database.
 * @param {Design} design
 * @param {number} [workers]
 */
function runArguments(design, workers) {
  freshDatabase();
  const file = join(scratch, 'design.json');
  writeFileSync(file, JSON.stringify({ observables: ['ssdV'], ...design }));
  return ['run', file, '--json', ...(workers ? ['--workers', workers] : [])];
}

/**
 * `seconds` is that of `run --json`: workers, observables and storage included.
 * @param {Design} design
 * @param {number} [workers]
 */
export function ours(design, workers) {
  const { stdout, ...usage } = flockbench(...runArguments(design, workers));
  /** @type {{ seconds: number, runs: number }} */
  const { seconds, runs } = JSON.parse(stdout);
  return { ...usage, seconds, runs, bytes: statSync(DATABASE).size };
}

/**
 * The seconds from typing the command to its exit.
 * @param {Design} design
 * @param {number} workers
 */
export function wholeCommand(design, workers) {
  return launched(...runArguments(design, workers)).wall;
}

/** @param {Design} design */
function baselineArguments({
  method = 'rbm-r',
  particles = 64,
  batchSize = 2,
  dt = 0.1,
  endTime = 10,
  replicates = 1,
}) {
  return [method, particles, batchSize, 0.1, Math.round(0.1 / dt), Math.round(endTime / 0.1), replicates].map(String);
}

/**
 * The seconds of a hand-written program in `baselines`.
 * @param {string} name
 * @param {(string | number)[]} args
 */
export function runC(name, args, dimension = 1) {
  const program = join(scratch, `${name}-${dimension}`);
  const source = join(root, `bench/baselines/${name}.c`);
  if (!existsSync(program))
    execute('cc', ['-O3', '-march=native', '-ffast-math', `-DD=${dimension}`, source, '-lm', '-o', program]);
  return parseFloat(execute(program, args.map(String)).stdout);
}

/** @param {Design} design */
export function inC(design) {
  return runC('baseline', baselineArguments(design), design.dimension);
}

const python = findPython();

/**
 * NaN without NumPy.
 * @param {Design} design
 */
export function inNumPy(design) {
  // These pin NumPy to slower kernels on some machines.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  return python
    ? parseFloat(
        execute(
          python,
          [join(root, 'bench/baselines/baseline.py'), ...baselineArguments(design), String(design.dimension ?? 1)],
          env,
        ).stdout,
      )
    : NaN;
}

/** @param {number[]} values */
export function median(values) {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * The median of each number that `measure` returns, over the rounds.
 * @param {(round: number) => number[]} measure
 */
export function medians(measure) {
  const rounds = Array.from({ length: Number(options.rounds) }, (_, round) => measure(round));
  return rounds[0].map((_, k) => median(rounds.map((round) => round[k])));
}

/** @param {number} value */
export const figure = (value) => (Number.isNaN(value) ? '–' : String(Number(value.toPrecision(value < 100 ? 2 : 3))));
/**
 * @param {number} value
 * @param {number} target
 */
export const atMost = (value, target) => `${figure(value)} (${value <= target ? '≤' : 'MISSES'} ${target})`;

/**
 * Prints a Markdown table row by row. Each of `rows` is a name and what `cells` makes its cells from.
 * @template {unknown[]} T
 * @param {string[]} header
 * @param {[string, ...T][]} rows
 * @param {(...row: T) => (string | number)[]} cells
 */
export function table(header, rows, cells) {
  const line = (/** @type {(string | number)[]} */ items) => console.log(`| ${items.join(' | ')} |`);
  console.log();
  line(header);
  line(header.map(() => '---'));
  for (const [name, ...rest] of rows) if (name.includes(options.only)) line([name, ...cells(...rest)]);
}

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

export const DATABASE = join(scratch, 'bench.db');

function execute(command, args, env = process.env) {
  const began = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', env });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${stderr ?? error.message}`);
  return { stdout, stderr, wall: (performance.now() - began) / 1000 };
}

export function flockbench(...args) {
  const result = execute(process.execPath, [
    '--import',
    pathToFileURL(join(root, 'bench/peak.js')).href,
    join(root, 'out/main/cli.js'),
    '--db',
    DATABASE,
    ...args.map(String),
  ]);
  return { ...result, megabytes: (Number(/peak (\d+)/.exec(result.stderr)[1]) * 1024) / 1e6 };
}

export function freshDatabase() {
  rmSync(DATABASE, { force: true });
}

/** Runs a design in a new database. `seconds` is that of `run --json`: workers, observables and storage included. */
export function ours(design, workers) {
  freshDatabase();
  const file = join(scratch, 'design.json');
  writeFileSync(file, JSON.stringify({ observables: ['ssdV'], ...design }));
  const { stdout, megabytes } = flockbench('run', file, '--json', ...(workers ? ['--workers', workers] : []));
  return { ...JSON.parse(stdout), megabytes, bytes: statSync(DATABASE).size };
}

function baselineArguments({ method = 'rbm-r', particles = 64, batchSize = 2, dt = 0.1, endTime = 10, replicates }) {
  return [method, particles, batchSize, 0.1, Math.round(0.1 / dt), Math.round(endTime / 0.1), replicates].map(String);
}

export function inC(design) {
  const { dimension = 1 } = design;
  const program = join(scratch, `baseline-${dimension}`);
  if (!existsSync(program))
    execute('cc', [
      '-O3',
      '-march=native',
      '-ffast-math',
      `-DD=${dimension}`,
      join(root, 'bench/baselines/baseline.c'),
      '-lm',
      '-o',
      program,
    ]);
  return parseFloat(execute(program, baselineArguments(design)).stdout);
}

const python = findPython();

/** NaN without NumPy. */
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

export function median(values) {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of each number that `measure` returns, over the rounds. */
export function medians(measure) {
  const rounds = Array.from({ length: Number(options.rounds) }, (_, round) => measure(round));
  return rounds[0].map((_, k) => median(rounds.map((round) => round[k])));
}

export const figure = (value) => (Number.isNaN(value) ? '–' : String(Number(value.toPrecision(value < 100 ? 2 : 3))));
export const atMost = (value, target) => `${figure(value)} (${value <= target ? '≤' : 'MISSES'} ${target})`;

/** Prints a Markdown table row by row. Each of `rows` is a name and what `cells` makes its cells from. */
export function table(header, rows, cells) {
  const line = (items) => console.log(`| ${items.join(' | ')} |`);
  console.log();
  line(header);
  line(header.map(() => '---'));
  for (const [name, ...rest] of rows) if (name.includes(options.only)) line([name, ...cells(...rest)]);
}

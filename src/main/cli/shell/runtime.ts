// What the command line needs of the machine and the Node that it runs on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, constants } from 'node:os';
import type { Command } from 'commander';
import { plural } from '../../../engine';
import { addressLimit, fitAddressSpace } from '../../system/address-space';
import { say } from './output';

/** Without it, each WebAssembly memory reserves 10 GB of addresses. */
const CHECKED_BOUNDS = '--disable-wasm-trap-handler';

export function checkNode(): void {
  if (Number(process.versions.napi) < 10)
    throw new Error(
      `Node ${process.versions.node} is too old for the database, which needs N-API 10. Use Node 22.14, 23.6 or later, or start this with \`flockbench\`.`,
    );
}

export function needsRestart(): boolean {
  return addressLimit() < Infinity && !process.execArgv.includes(CHECKED_BOUNDS);
}

/** Runs this command again with the flag, which only a new process can take. Gives its exit status. */
export async function restart(): Promise<number> {
  const child = spawn(process.execPath, [CHECKED_BOUNDS, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    // glibc would reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: '2', ...process.env },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  process.on('disconnect', () => child.kill());
  process.channel?.unref();
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  if (status === null && signal !== 'SIGKILL')
    say(
      `It died of ${signal}, perhaps because \`ulimit -v\` is ${addressLimit() / 1024}. Raise it, or lower --workers.`,
    );
  return status ?? 128 + constants.signals[signal];
}

export async function fitToLimit(command: Command): Promise<void> {
  if (addressLimit() === Infinity) return;
  const takesWorkers = command.options.some((option) => option.long === '--workers');
  const asked = command.opts<{ workers?: number }>().workers ?? (takesWorkers ? availableParallelism() : 1);
  const { limit, workers, memoryBytes } = fitAddressSpace(asked);
  (await import('../../../engine/run')).limitMemories(memoryBytes);
  command.setOptionValue('workers', workers);
  if (workers < asked)
    say(`Note: \`ulimit -v\` is ${limit}, which has room for ${plural(workers, 'worker')}, not ${asked}.`);
}

// Slurm's own commands. None needs accounting, and none goes through a shell.
import { spawnSync } from 'node:child_process';
import { codeOf } from '../../system/faults';

function slurm(command: string, args: string[], cwd?: string): string {
  // The launcher's channel means nothing to a task on another machine, and the answers must come as they are asked for.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_CHANNEL_|SQUEUE_|SBATCH_WAIT$)/.test(name)),
  );
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 120_000,
    maxBuffer: 1e8,
  });
  if (codeOf(error) === 'ENOENT')
    throw new Error(`${command} was not found. Run this on a cluster's login node, with Slurm on the PATH.`);
  if (status !== 0) throw new Error(`${command} failed: ${(stderr || error?.message || '').trim()}`);
  return stdout;
}

/** Undefined where the cluster will not say. */
export function largestArray(): number | undefined {
  try {
    const configuration = slurm('scontrol', ['show', 'config']);
    const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/].flatMap(
      (pattern) => pattern.exec(configuration)?.[1] ?? [],
    );
    return limits.length ? Math.min(...limits.map(Number)) : undefined;
  } catch {
    return undefined;
  }
}

export interface SlurmJob {
  /** Of the array. */
  jobId: string;
  /** Where sbatch names one. An id means another job on any other. */
  cluster?: string;
}

export function submit(folder: string, script: string, options: string[]): SlurmJob {
  const answer = slurm('sbatch', ['--parsable', ...options, script], folder);
  const [, jobId, cluster] = /^(\d+)(?:;(\S+))?\s*$/m.exec(answer) ?? [];
  if (!jobId) throw new Error(`sbatch gave no job id: ${answer.trim()}`);
  return { jobId, ...(cluster && { cluster }) };
}

/** What Slurm's commands need, to look on the job's cluster. */
export function clusterOptions({ cluster }: SlurmJob): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

export interface TaskState {
  state: string;
  /** Slurm's own word for why it waits. */
  reason: string;
}

/** The state of each task that Slurm still remembers, which is for some minutes after its end. */
export function taskStates(job: SlurmJob): Map<number, TaskState> {
  try {
    const lines = slurm('squeue', [
      ...clusterOptions(job),
      '--noheader',
      '--array',
      '--states=all',
      `--jobs=${job.jobId}`,
      '--format=%K %T %r',
    ])
      .trim()
      .split('\n');
    return new Map(
      lines.filter(Boolean).flatMap((line) => {
        const [tasks, state, ...words] = line.trim().split(/\s+/);
        // Tasks that were cancelled while they waited stay in one line, as "2-5,7".
        return [...tasks.replace(/%.*/, '').matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, from, to = from]) =>
          Array.from({ length: Number(to) - Number(from) + 1 }, (_, k): [number, TaskState] => [
            Number(from) + k,
            { state, reason: words.join(' ') },
          ]),
        );
      }),
    );
  } catch (error) {
    if (error instanceof Error && /Invalid job id/i.test(error.message)) return new Map();
    throw error;
  }
}

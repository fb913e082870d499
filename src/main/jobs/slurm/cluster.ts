// Sends an experiment's missing runs to Slurm as one job array, and collects them.
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, refuse } from '../../../engine';
import { casesOf } from '../../store/cases';
import { openForReading } from '../../store/copies';
import type { Database } from '../../store/database';
import { clusterJobOf, saveClusterJob, type ClusterJob } from '../../store/documents';
import { checkFree, experimentOf, setSeconds, setStatus } from '../../store/experiments';
import { mergeFrom, settle } from '../../store/merge';
import { Owner } from '../../store/ownership';
import { missingRanges, wholeRange, type Range } from '../../store/runs';
import { submit, taskStates } from './commands';
import { SCRIPT, SHARD_EXPERIMENT, readManifest, shardPath, writeFolder } from './folder';
import { directivesOf, logName, scriptFor, type Resources } from './script';
import { splitIntoShards } from './shards';

const ENDINGS: Record<string, string> = {
  COMPLETED: 'ended early',
  CANCELLED: 'was cancelled',
  FAILED: 'failed',
  TIMEOUT: 'timed out',
  DEADLINE: 'passed its deadline',
  PREEMPTED: 'was preempted',
  NODE_FAIL: 'lost its node',
  BOOT_FAIL: 'lost its node',
  OUT_OF_MEMORY: 'ran out of memory',
};

/** What slurmstepd leaves in the log, for when Slurm has forgotten the task. */
const LOGGED: [RegExp, string][] = [
  [/DUE TO TIME LIMIT/, 'TIMEOUT'],
  [/DUE TO PREEMPTION/, 'PREEMPTED'],
  [/DUE TO NODE FAILURE/, 'NODE_FAIL'],
  [/oom.kill/i, 'OUT_OF_MEMORY'],
  [/CANCELLED AT/, 'CANCELLED'],
];

/** Reasons that no waiting will mend. */
const BLOCKING =
  /^(Partition(TimeLimit|NodeLimit|Config|Inactive)|BadConstraints|Invalid(Account|QOS)|(Account|QOS)NotAllowed|DependencyNeverSatisfied|MaxMemPerLimit|(Assoc|QOS)(Max\w+Per(Job|Node)|Min)|launch.failed|JobHoldMaxRequeue)/;

/** A state or a reason that lasts until someone releases the job. */
const HOLDING = /JobHeld|held state|REQUEUE_HOLD|RESV_DEL_HOLD|SPECIAL_EXIT/i;

function activeState(state: string, reason: string): TaskReport['state'] {
  if (/^(RUNNING|COMPLETING)/.test(state)) return 'running';
  if (BLOCKING.test(reason)) return 'blocked';
  return HOLDING.test(`${state} ${reason}`) ? 'held' : 'waiting';
}

export interface TaskReport {
  task: number;
  state: 'waiting' | 'blocked' | 'held' | 'running' | 'done' | 'stopped';
  missingRuns: number;
  /** Why it waits, or why it stopped and where its log is. */
  reason?: string;
}

export function jobOf(db: Database, id: number): ClusterJob {
  experimentOf(db, id);
  return (
    clusterJobOf(db, id) ??
    refuse('ID', `experiment ${id} was never sent to Slurm. Use \`flockbench resume ${id}\` to finish it here.`)
  );
}

export function folderIn(parent: string, id: number): string {
  return join(parent, `experiment-${id}-${randomUUID().slice(0, 8)}`);
}

export function submitMissing(
  db: Database,
  id: number,
  parent: string,
  tasks: number,
  resources: Resources,
): ClusterJob & { tasks: number } {
  const experiment = experimentOf(db, id);
  checkFree(experiment);
  const owner = new Owner(db);
  const folder = folderIn(parent, id);
  let job: ClusterJob | undefined;
  try {
    owner.claim(id);
    const missing = casesOf(db, id).flatMap((stored) =>
      missingRanges(db, stored, wholeRange(stored)).map((range) => ({
        range,
        parameters: stored.parameters,
      })),
    );
    const shards = splitIntoShards(missing, tasks);
    writeFolder(folder, db, id, { shards, resources }, scriptFor(folder, shards.length, resources));
    job = { folder, ...submit(folder, SCRIPT, directivesOf(shards.length, resources)) };
    saveClusterJob(db, id, job);
    return { ...job, tasks: shards.length };
  } finally {
    if (!job) rmSync(folder, { recursive: true, force: true });
    owner.release(id, 'interrupted');
    owner.close();
  }
}

function endingOf(folder: string, task: number, state: string | undefined): string {
  const log = join(folder, logName(task));
  if (!existsSync(log))
    return state ? `${ENDINGS[state]} before it began` : 'was cancelled before it began, or could not start';
  const text = readFileSync(log, 'utf8');
  return `${ENDINGS[state ?? LOGGED.find(([pattern]) => pattern.test(text))?.[1] ?? 'FAILED']} (see ${log})`;
}

/** Returns the shard's seconds. */
function mergeShard(db: Database, path: string): number {
  const shard = openForReading(path);
  try {
    mergeFrom(db, shard);
    return experimentOf(shard, SHARD_EXPERIMENT).seconds;
  } finally {
    shard.close();
  }
}

/** Merges the shards of the tasks that have ended, and reports on all. It may be called at any time. */
export function collect(db: Database, id: number): TaskReport[] {
  const job = jobOf(db, id);
  const { folder } = job;
  if (!existsSync(folder)) {
    if (experimentOf(db, id).status === 'submitted') setStatus(db, id, 'interrupted');
    if (experimentOf(db, id).status === 'done') return [];
    throw new Error(
      `The shards' folder ${folder} is gone. Use \`flockbench resume ${id}\` to run what is missing here.`,
    );
  }
  const { shards } = readManifest(folder);
  const states = taskStates(job);
  const cases = casesOf(db, id);
  const missingOf = (ranges: Range[]): number =>
    ranges
      .flatMap((range) => missingRanges(db, cases[range.case - 1], range))
      .reduce((sum, { count }) => sum + count, 0);
  const reports = shards.map((ranges, task): TaskReport => {
    const { state, reason = 'None' } = states.get(task) ?? {};
    if (state && !(state in ENDINGS))
      return {
        task,
        state: activeState(state, reason),
        missingRuns: missingOf(ranges),
        reason: state === 'PENDING' && reason !== 'None' ? reason : undefined,
      };
    let damage = '';
    try {
      const seconds =
        missingOf(ranges) && existsSync(shardPath(folder, task)) ? mergeShard(db, shardPath(folder, task)) : 0;
      if (seconds) setSeconds(db, id, Math.max(experimentOf(db, id).seconds, seconds));
    } catch (error) {
      // One damaged shard must not keep the others out.
      damage = `. ${messageOf(error)}`;
    }
    const missingRuns = missingOf(ranges);
    return missingRuns
      ? { task, state: 'stopped', missingRuns, reason: endingOf(folder, task, state) + damage }
      : { task, state: 'done', missingRuns };
  });
  if (!reports.some(isActive) && experimentOf(db, id).status === 'submitted') setStatus(db, id, 'interrupted');
  settle(db, id);
  return reports;
}

/** Still in Slurm's queue. */
export function isActive({ state }: TaskReport): boolean {
  return state !== 'done' && state !== 'stopped';
}

// An experiment on Slurm, from submitting it to merging its last shard.
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, plural, refuse, type Plan } from '../../engine';
import type { Room } from '../jobs/capacity';
import { collect, folderIn, isActive, jobOf, submitMissing, type TaskReport } from '../jobs/slurm/cluster';
import { clusterOptions, largestArray } from '../jobs/slurm/commands';
import { SHARD_EXPERIMENT, prepareShard, readManifest } from '../jobs/slurm/folder';
import { checkFolder, checkResources, scriptFor, type Resources } from '../jobs/slurm/script';
import { splitIntoShards } from '../jobs/slurm/shards';
import type { Database } from '../store/database';
import { createExperiment, discardExperiment } from '../store/experiments';
import { wholeRange, type Range } from '../store/runs';

export interface Submission {
  /** As many as were asked for. */
  tasks?: number;
  resources: Resources;
  /** Where the shards' folder is made. Beside the database if left out. */
  dir?: string;
}

/** What the cluster needs of its workbench. */
export interface Host {
  path: string;
  db(): Database;
  admit(cases: Plan['cases'], room?: Partial<Room>): void;
}

/** A controller may be busy or restarting for a while. */
const PATIENCE = 10;

const isStuck = ({ state }: TaskReport): boolean => state === 'blocked' || state === 'held';

export function tallyOf(reports: TaskReport[]): string {
  return `Tasks: ${[
    ...Map.groupBy(reports, ({ state, reason }) => (reason && state !== 'stopped' ? `${state} (${reason})` : state)),
  ]
    .map(([state, { length }]) => `${length} ${state}`)
    .sort()
    .join(', ')}.`;
}

export function stoppedTasks(reports: TaskReport[]): string[] {
  return reports
    .filter(({ state }) => state === 'stopped')
    .map(({ task, reason, missingRuns }) => `Task ${task} ${reason}, with ${plural(missingRuns, 'run')} missing.`);
}

export class Cluster {
  /** `say` hears what is done on the user's behalf. */
  constructor(
    private readonly host: Host,
    private readonly say: (note: string) => void,
  ) {}

  /** The batch script that `submit` would send. */
  script({ cases }: Plan, submission: Submission): string {
    const parent = this.checked(submission);
    const missing = cases.map((subject) => ({ parameters: subject.parameters, range: wholeRange(subject) }));
    const shards = splitIntoShards(missing, this.allowedTasks(submission.tasks ?? 1));
    return scriptFor(folderIn(parent, 0), shards.length, submission.resources);
  }

  submit(plan: Plan, submission: Submission): number {
    const parent = this.checked(submission);
    const tasks = this.allowedTasks(submission.tasks ?? 1);
    // The login node's free memory says nothing of the compute nodes', so it is not checked.
    this.host.admit(plan.cases, { memory: Infinity, fit: undefined });
    const id = createExperiment(this.host.db(), plan);
    try {
      this.send(id, parent, tasks, submission.resources);
    } catch (error) {
      discardExperiment(this.host.db(), id);
      throw error;
    }
    return id;
  }

  collect(id: number): TaskReport[] {
    return collect(this.host.db(), id);
  }

  /** What to do about tasks that will not start by themselves. */
  blockage(id: number, reports: TaskReport[]): string | undefined {
    const stuck = reports.find(isStuck);
    if (!stuck) return undefined;
    const job = jobOf(this.host.db(), id);
    const on = (command: string, verb = ''): string =>
      [command, ...clusterOptions(job), verb, job.jobId].filter(Boolean).join(' ');
    if (stuck.state === 'blocked')
      return `Slurm will not start this job as it is: ${stuck.reason}. Run \`${on('scancel')}\`, and then \`flockbench collect ${id} --resubmit\` with another --time, --partition, --account, --memory or --cpus.`;
    const who = stuck.reason === 'JobHeldAdmin' ? 'Ask the administrator to run' : 'Run';
    return `This job is held${stuck.reason ? ` (${stuck.reason})` : ''}, and will not start until it is released. ${who} \`${on('scontrol', 'release')}\`, and then \`flockbench collect ${id} --wait\`.`;
  }

  /** Submits what `reports` found missing, with the earlier resources where no others are given. */
  resubmit(id: number, reports: TaskReport[], { tasks, resources }: Submission): void {
    const { folder, jobId } = jobOf(this.host.db(), id);
    if (reports.some(isActive))
      refuse(
        '--resubmit',
        `tasks of job ${jobId} are still waiting or running. Wait for them, or cancel them with scancel.`,
      );
    const stopped = stoppedTasks(reports);
    stopped.forEach((note) => this.say(note));
    const allowed = this.allowedTasks(tasks ?? Math.max(1, stopped.length));
    checkResources(resources);
    this.send(id, dirname(folder), allowed, { ...readManifest(folder).resources, ...resources });
  }

  /** Merges shards as they end, until no task is left that can run, or the signal aborts. */
  async wait(id: number, signal: AbortSignal): Promise<TaskReport[]> {
    let reports: TaskReport[] = [];
    for (let round = 0, failures = 0, said = ''; !signal.aborted; round++) {
      try {
        reports = this.collect(id);
        failures = 0;
        if (!reports.some((report) => isActive(report) && !isStuck(report))) break;
        if (said !== tallyOf(reports)) this.say((said = tallyOf(reports)));
      } catch (error) {
        if (!messageOf(error).startsWith('squeue failed') || ++failures > PATIENCE) throw error;
      }
      // Less and less often, to spare the controller on a long job.
      await sleep(Math.min(30_000, 500 * 1.07 ** round), undefined, { signal }).catch(() => {});
    }
    return reports;
  }

  /** Returns the folder in which the job's own is made. */
  private checked({ resources, dir = `${this.host.path}-slurm` }: Submission): string {
    checkResources(resources);
    checkFolder(resolve(dir));
    return resolve(dir);
  }

  private allowedTasks(asked: number): number {
    const most = largestArray() ?? Infinity;
    if (most === 0)
      throw new Error(
        'This cluster has job arrays switched off (MaxArraySize = 0). Put `flockbench run` in an ordinary job instead.',
      );
    if (asked > most)
      this.say(
        `Note: this cluster allows ${plural(most, 'task')} in an array (MaxArraySize), so the runs go into ${most}, not ${asked}.`,
      );
    return Math.min(asked, most);
  }

  private send(id: number, parent: string, tasks: number, resources: Resources): void {
    const job = submitMissing(this.host.db(), id, parent, tasks, resources);
    this.say(
      `Submitted experiment ${id} as job ${job.jobId}${job.cluster ? ` on ${job.cluster}` : ''}, with ${plural(job.tasks, 'task')}. Shards and logs are in ${job.folder}`,
    );
  }
}

/** A task's own database, and the runs that it is to hold. */
export function shardOf(folder: string, task: number): { path: string; experiment: number; only: Range[] } {
  const only = readManifest(folder).shards[task] ?? refuse('task', `${task} is not a task of ${folder}.`);
  return { path: prepareShard(folder, task), experiment: SHARD_EXPERIMENT, only };
}

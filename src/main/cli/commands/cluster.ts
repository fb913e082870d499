import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { messageOf, refuse } from '../../../engine/errors';
import { plural } from '../../../engine/text';
import { checkCapacity, roomAt } from '../../capacity';
import { collect, folderIn, isActive, jobOf, submitMissing, type TaskReport } from '../../slurm/cluster';
import { largestArray } from '../../slurm/commands';
import { SHARD_EXPERIMENT, prepareShard, readManifest } from '../../slurm/folder';
import { checkFolder, checkResources, scriptFor, type Resources } from '../../slurm/script';
import { splitIntoShards } from '../../slurm/shards';
import type { Database } from '../../store/database';
import { createExperiment, discardExperiment, experimentOf } from '../../store/experiments';
import { wholeRange } from '../../store/runs';
import { follow, report } from '../follow';
import { idArgument, jsonOption, wholeNumber, workersOption } from '../options';
import { EXIT, print, say } from '../output';
import { databaseOf, interrupted, stoppable, withWorkbench } from '../session';
import { readPlan } from './run';

interface Flags extends Resources {
  tasks?: number;
  dir?: string;
  wait?: boolean;
  json?: boolean;
  dryRun?: boolean;
  resubmit?: boolean;
}

/** A controller may be busy or restarting for a while. */
const PATIENCE = 10;

function resourcesOf(flags: Flags, earlier: Resources = {}): Resources {
  const {
    partition = earlier.partition,
    account = earlier.account,
    time = earlier.time,
    memory = earlier.memory,
    cpus = earlier.cpus,
  } = flags;
  checkResources(flags);
  return { partition, account, time, memory, cpus };
}

function allowedTasks(asked: number): number {
  const most = largestArray() ?? Infinity;
  if (most === 0)
    throw new Error(
      'This cluster has job arrays switched off (MaxArraySize = 0). Put `flockbench run` in an ordinary job instead.',
    );
  if (asked > most)
    say(
      `Note: this cluster allows ${plural(most, 'task')} in an array (MaxArraySize), so the runs go into ${most}, not ${asked}.`,
    );
  return Math.min(asked, most);
}

function send(db: Database, id: number, parent: string, tasks: number, resources: Resources): void {
  const job = submitMissing(db, id, parent, tasks, resources);
  say(
    `Submitted experiment ${id} as job ${job.jobId}, with ${plural(job.tasks, 'task')}. Shards and logs are in ${job.folder}`,
  );
}

function tally(reports: TaskReport[]): string {
  return `Tasks: ${[...Map.groupBy(reports, ({ state }) => state)]
    .map(([state, { length }]) => `${length} ${state}`)
    .sort()
    .join(', ')}.`;
}

async function waitFor(db: Database, id: number): Promise<TaskReport[]> {
  let reports: TaskReport[] = [];
  for (let round = 0, failures = 0, said = ''; !interrupted.aborted; round++) {
    try {
      reports = collect(db, id);
      failures = 0;
      if (!reports.some(isActive)) break;
      if (said !== tally(reports)) say((said = tally(reports)));
    } catch (error) {
      if (!messageOf(error).startsWith('squeue failed') || ++failures > PATIENCE) throw error;
    }
    // Less and less often, to spare the controller on a long job.
    await sleep(Math.min(30_000, 500 * 1.07 ** round), undefined, { signal: interrupted }).catch(() => {});
  }
  return reports;
}

function nameStopped(reports: TaskReport[]): void {
  for (const { task, reason, missingRuns } of reports.filter(({ state }) => state === 'stopped'))
    say(`Task ${task} ${reason}, with ${plural(missingRuns, 'run')} missing.`);
}

async function conclude(db: Database, id: number, { wait, json }: Flags, known: TaskReport[]): Promise<void> {
  const reports = wait ? await stoppable(() => {}, waitFor(db, id)) : known;
  if (reports.length) say(tally(reports));
  nameStopped(reports);
  const { status } = experimentOf(db, id);
  if (status === 'submitted')
    say(`The job goes on. \`flockbench collect ${id}\` reports on it and merges what is done.`);
  else if (status !== 'done') say(`\`flockbench collect ${id} --resubmit\` redoes only the missing runs.`);
  report(db, id, json);
}

async function slurm(file: string, flags: Flags & { tasks: number }, command: Command): Promise<void> {
  const resources = resourcesOf(flags);
  const parent = resolve(flags.dir ?? `${databaseOf(command)}-slurm`);
  checkFolder(parent);
  const plan = await readPlan(file);
  const tasks = allowedTasks(flags.tasks);
  if (flags.dryRun) {
    const shards = splitIntoShards(
      plan.cases.map(({ number, parameters }) => ({
        parameters,
        range: wholeRange({ number, parameters }),
      })),
      tasks,
    );
    return print(scriptFor(folderIn(parent, 0), shards.length, resources).trimEnd());
  }
  await withWorkbench(
    command,
    ({ db }) => {
      // The login node's free memory says nothing of the compute nodes', so it is not checked.
      checkCapacity(plan.cases, { ...roomAt(db.name), memory: Infinity });
      const id = createExperiment(db, plan);
      try {
        send(db, id, parent, tasks, resources);
      } catch (error) {
        discardExperiment(db, id);
        throw error;
      }
      return conclude(db, id, flags, []);
    },
    { creates: true },
  );
}

function collectCommand(id: number, flags: Flags, command: Command): Promise<void> {
  return withWorkbench(command, ({ db }) => {
    const reports = collect(db, id);
    if (!flags.resubmit || experimentOf(db, id).status === 'done') return conclude(db, id, flags, reports);
    if (reports.some(isActive))
      refuse(
        '--resubmit',
        `tasks of job ${jobOf(db, id).jobId} are still waiting or running. Wait for them, or cancel them with scancel.`,
      );
    nameStopped(reports);
    const { folder } = jobOf(db, id);
    const tasks = flags.tasks ?? Math.max(1, reports.filter(({ state }) => state === 'stopped').length);
    send(db, id, dirname(folder), allowedTasks(tasks), resourcesOf(flags, readManifest(folder).resources));
    return conclude(db, id, flags, []);
  });
}

function task(folder: string, index: number, _flags: object, command: Command): Promise<void> {
  const only = readManifest(folder).shards[index] ?? refuse('task', `${index} is not a task of ${folder}.`);
  return withWorkbench(
    command,
    async (workbench) => {
      await follow(workbench, workbench.queue.add(SHARD_EXPERIMENT, { only }));
      say(
        `Task ${index} stored ${plural(experimentOf(workbench.db, SHARD_EXPERIMENT).runs, 'run')} of ${only.reduce((sum, { count }) => sum + count, 0)}.`,
      );
      if (interrupted.aborted) process.exitCode = EXIT.interrupted;
    },
    { path: prepareShard(folder, index), rollbackJournal: true },
  );
}

function withResources(command: Command): Command {
  return command
    .option('--wait', 'follow the job, and merge its shards as they end')
    .option('--partition <name>', "Slurm's partition")
    .option('--account <name>', "Slurm's account")
    .option('--time <limit>', 'the time limit of each task, such as 30 or 2:00:00')
    .option('--memory <size>', 'the memory of each task, such as 4G')
    .option('--cpus <n>', 'the CPUs of each task, each with a worker (default: 1)')
    .addOption(jsonOption());
}

export function addClusterCommands(program: Command): void {
  const tasks = wholeNumber('--tasks', 1e6);
  withResources(
    program
      .command('slurm')
      .description('run an experiment as a Slurm job array')
      .argument('<file>', 'an experiment file')
      .requiredOption('--tasks <k>', 'how many tasks share the runs', tasks),
  )
    .option('--dir <dir>', 'a folder that every node sees, for shards and logs (default: beside the database)')
    .option('--dry-run', 'print the batch script, and submit and store nothing')
    .action(slurm);
  withResources(
    program
      .command('collect')
      .description("report on an experiment's Slurm job, and merge what is done")
      .addArgument(idArgument()),
  )
    .option('--resubmit', 'submit the missing runs again')
    .option('--tasks <k>', 'with --resubmit (default: as many as stopped)', tasks)
    .action(collectCommand);
  program
    .command('slurm-task', { hidden: true })
    .argument('<folder>')
    .argument('<task>', '', wholeNumber('task', 1e6, 0))
    .addOption(workersOption())
    .action(task);
}

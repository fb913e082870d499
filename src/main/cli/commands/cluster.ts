import type { Command } from 'commander';
import { plural } from '../../../engine';
import {
  shardOf,
  stoppedTasks,
  tallyOf,
  type Resources,
  type Submission,
  type TaskReport,
  type Workbench,
} from '../../workbench';
import { follow, report } from '../shell/follow';
import { idArgument, jsonOption, wholeNumber, workersOption } from '../shell/options';
import { EXIT, print, say } from '../shell/output';
import { readPlan } from '../shell/plan';
import { interrupted, stoppable, withWorkbench } from '../shell/session';

interface Flags extends Resources {
  tasks?: number;
  dir?: string;
  wait?: boolean;
  json?: boolean;
  dryRun?: boolean;
  resubmit?: boolean;
}

function submissionOf({ tasks, dir, partition, account, time, memory, cpus }: Flags): Submission {
  const given = Object.entries({ partition, account, time, memory, cpus }).filter(([, value]) => value !== undefined);
  return { tasks, dir, resources: Object.fromEntries(given) };
}

async function conclude(workbench: Workbench, id: number, { wait, json }: Flags, known: TaskReport[]): Promise<void> {
  const reports = wait ? await stoppable(() => {}, workbench.cluster(say).wait(id, interrupted)) : known;
  if (reports.length) say(tallyOf(reports));
  stoppedTasks(reports).forEach(say);
  const { status } = workbench.history.experiment(id);
  const blockage = workbench.cluster(say).blockage(id, reports);
  if (blockage) say(blockage);
  else if (status === 'submitted')
    say(`The job goes on. \`flockbench collect ${id}\` reports on it and merges what is done.`);
  else if (status !== 'done') say(`\`flockbench collect ${id} --resubmit\` redoes only the missing runs.`);
  report(workbench, id, json);
  if (blockage) process.exitCode = EXIT.failed;
}

async function slurm(file: string, flags: Flags, command: Command): Promise<void> {
  const plan = await readPlan(file);
  await withWorkbench(
    command,
    (workbench) => {
      const cluster = workbench.cluster(say);
      if (flags.dryRun) return print(cluster.script(plan, submissionOf(flags)).trimEnd());
      return conclude(workbench, cluster.submit(plan, submissionOf(flags)), flags, []);
    },
    { creates: true },
  );
}

function collectCommand(id: number, flags: Flags, command: Command): Promise<void> {
  return withWorkbench(command, (workbench) => {
    const cluster = workbench.cluster(say);
    const reports = cluster.collect(id);
    if (!flags.resubmit || workbench.history.experiment(id).status === 'done')
      return conclude(workbench, id, flags, reports);
    cluster.resubmit(id, reports, submissionOf(flags));
    return conclude(workbench, id, flags, []);
  });
}

function task(folder: string, index: number, _flags: object, command: Command): Promise<void> {
  const { path, experiment, only } = shardOf(folder, index);
  return withWorkbench(
    command,
    async (workbench) => {
      await follow(workbench, workbench.runOnly(experiment, only));
      say(
        `Task ${index} stored ${plural(workbench.history.experiment(experiment).runs, 'run')} of ${only.reduce((sum, { count }) => sum + count, 0)}.`,
      );
      if (interrupted.aborted) process.exitCode = EXIT.interrupted;
    },
    { path, rollbackJournal: true },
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

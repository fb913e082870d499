import type { Command } from 'commander';
import { JSON_SCHEMA, LIMITS, count, plural, takesReplicates } from '../../../engine';
import { forecastOf, roughSeconds } from '../../../engine/run';
import { follow, report } from '../shell/follow';
import { idArgument, jsonOption, wholeNumber, workersOption } from '../shell/options';
import { EXIT, print, say } from '../shell/output';
import { costText, printForecast, readPlan } from '../shell/plan';
import { withWorkbench } from '../shell/session';

const LISTED = 20;

/** A shorter experiment is not worth the trial that a forecast makes. */
const LONG_SECONDS = 30;

async function run(file: string, { json }: { json?: boolean }, command: Command): Promise<void> {
  const plan = await readPlan(file);
  await withWorkbench(
    command,
    async (workbench) => {
      const { id, finished } = workbench.start(plan);
      if (roughSeconds(plan.cases) > LONG_SECONDS) say(costText(forecastOf(plan)));
      await follow(workbench, finished);
      report(workbench, id, json);
    },
    { creates: true },
  );
}

function resume(id: number, { json, add }: { json?: boolean; add?: number }, command: Command): Promise<void> {
  return withWorkbench(command, async (workbench) => {
    if (add && !takesReplicates(workbench.history.cases(id)))
      say('Note: nothing in this experiment differs between replicates, so none are added.');
    if (add || workbench.history.experiment(id).status !== 'done')
      await follow(workbench, workbench.resume(id, add).finished);
    report(workbench, id, json);
  });
}

async function check(file: string, { json }: { json?: boolean }): Promise<void> {
  printForecast(forecastOf(await readPlan(file)), json);
}

function verify(id: number, { json }: { json?: boolean }, command: Command): Promise<void> {
  return withWorkbench(command, async (workbench) => {
    const verdict = await workbench.verify(id);
    const { checked, differing, wrongSummaries } = verdict;
    const lines = [
      differing.length
        ? `${count(differing.length)} of ${plural(checked, 'run')} differ from what is stored:`
        : `All ${plural(checked, 'stored run')} came out the same, bit for bit.`,
      ...differing.slice(0, LISTED).map((run) => `  case ${run.case}, replicate ${run.replicate}`),
      ...(differing.length > LISTED ? ['  … (--json lists them all)'] : []),
      ...wrongSummaries.map((number) => `The stored summary of case ${number} is not that of its stored runs.`),
    ];
    print(json ? JSON.stringify(verdict) : lines.join('\n'));
    if (differing.length || wrongSummaries.length) process.exitCode = EXIT.failed;
  });
}

export function addRunCommands(program: Command): void {
  const FILE = "an experiment file (JSON), or - for standard input; {} is the paper's setting";
  program
    .command('run')
    .description('run an experiment and store it')
    .argument('<file>', FILE)
    .addOption(workersOption())
    .addOption(jsonOption())
    .action(run);
  program
    .command('check')
    .description('check an experiment file, and estimate its time and size')
    .argument('<file>', FILE)
    .addOption(jsonOption())
    .action(check);
  program
    .command('resume')
    .description('finish an interrupted experiment, or add replicates to one')
    .addArgument(idArgument())
    .option('--add <n>', 'add this many replicates to each case', wholeNumber('--add', LIMITS.replicates))
    .addOption(workersOption())
    .addOption(jsonOption())
    .action(resume);
  program
    .command('verify')
    .description('run the stored runs again, and report any that differ')
    .addArgument(idArgument())
    .addOption(workersOption())
    .addOption(jsonOption())
    .action(verify);
  program
    .command('schema')
    .description('print the JSON Schema of experiment files')
    .action(() => print(JSON.stringify(JSON_SCHEMA, null, 2)));
}

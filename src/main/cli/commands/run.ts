import { join } from 'node:path';
import type { Command } from 'commander';
import { planExperiment, type Plan } from '../../../engine/design/cases';
import { JSON_SCHEMA } from '../../../engine/design/fields';
import { LIMITS } from '../../../engine/limits';
import { bytesText, count, durationText, plural } from '../../../engine/text';
import { parseFigure } from '../../../figures/spec';
import { checkCapacity, roomAt } from '../../capacity';
import { EXAMPLES } from '../../examples';
import { planFile } from '../../files/experiment-file';
import { formatJson } from '../../files/json';
import { forecastOf } from '../../queries/forecast';
import { experimentOf } from '../../store/experiments';
import { follow, report } from '../follow';
import { idArgument, jsonOption, oneOf, wholeNumber, workersOption } from '../options';
import { EXIT, print, printTable, say } from '../output';
import { databaseOf, interrupted, outputFile, withWorkbench } from '../session';

const LISTED = 20;

/** Reads an experiment file, and says how its tables were read and what may go wrong. */
export async function readPlan(file: string): Promise<Plan> {
  const plan = await planFile(file);
  for (const note of plan.notes) say(`Note: ${note}`);
  for (const warning of forecastOf(plan.cases).warnings) say(`Warning: ${warning}`);
  return plan;
}

async function run(file: string, { json }: { json?: boolean }, command: Command): Promise<void> {
  const plan = await readPlan(file);
  checkCapacity(plan.cases, roomAt(databaseOf(command)));
  await withWorkbench(
    command,
    async (workbench) => {
      const { id, finished } = workbench.start(plan);
      await follow(workbench, finished);
      report(workbench.db, id, json);
    },
    { creates: true },
  );
}

function resume(id: number, { json, add }: { json?: boolean; add?: number }, command: Command): Promise<void> {
  return withWorkbench(command, async (workbench) => {
    if (add || experimentOf(workbench.db, id).status !== 'done')
      await follow(workbench, workbench.resume(id, add).finished);
    report(workbench.db, id, json);
  });
}

async function check(file: string, { json }: { json?: boolean }): Promise<void> {
  const { cases: planned } = await readPlan(file);
  const { cases, runs, seconds, bytes, warnings } = forecastOf(planned);
  print(
    json
      ? JSON.stringify({ cases, runs, seconds, bytes, warnings })
      : `${plural(cases, 'case')} and ${plural(runs, 'run')}: about ${durationText(seconds)} of one core, and ${bytesText(bytes)} of disk.`,
  );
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

async function example(name: string | undefined, { out }: { out?: string }, command: Command): Promise<void> {
  if (name === undefined)
    return printTable(
      ['example', 'about'],
      [...EXAMPLES].map(([key, { notes = '' }]) => [key, notes]),
    );
  const design = EXAMPLES.get(name);
  if (out === undefined) return print(formatJson(design));
  await withWorkbench(
    command,
    async (workbench) => {
      const { id, finished } = workbench.start(planExperiment(design));
      await follow(workbench, finished);
      report(workbench.db, id, false);
      if (interrupted.aborted) return;
      const [figure, table] = ['png', 'csv'].map((format) => outputFile(command, join(out, `${name}.${format}`)));
      await workbench.errand(
        'exportFigure',
        parseFigure({ size: 'double', panels: [{ sources: [{ experiment: id }] }] }),
        [figure],
      );
      await workbench.errand('exportTable', { experiment: id, table: 'summary' }, table);
      print(`Figure: ${figure}\nCSV: ${table}`);
    },
    { creates: true },
  );
}

export function addRunCommands(program: Command): void {
  const FILE = "an experiment file (JSON); {} is the paper's setting";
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
    .command('example')
    .description('list the examples, print one, or run one')
    .argument('[name]', 'the example', oneOf('example', [...EXAMPLES.keys()]))
    .option('--out <dir>', 'run it, and write a figure and a CSV here')
    .addOption(workersOption())
    .action(example);
  program
    .command('schema')
    .description('print the JSON Schema of experiment files')
    .action(() => print(JSON.stringify(JSON_SCHEMA, null, 2)));
}

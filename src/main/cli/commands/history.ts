import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { dependentsText, emptiedText, mergeText } from '../../../contract/experiments';
import { durationText, valueAt } from '../../../engine';
import { formatJson } from '../../formats/json';
import { checkExists } from '../../system/read';
import { idArgument, jsonOption } from '../shell/options';
import { EXIT, briefOf, print, printTable, say } from '../shell/output';
import { databaseOf, withWorkbench } from '../shell/session';

async function list({ json, trash = false }: { json?: boolean; trash?: boolean }, command: Command): Promise<void> {
  const all = existsSync(databaseOf(command))
    ? await withWorkbench(command, ({ history }) => history.experiments())
    : [];
  const shown = all.filter(({ trashed }) => trashed === trash);
  for (const { status, error } of shown) if (status === 'damaged') say(`Warning: ${error}`);
  if (json) return print(JSON.stringify(shown.map(briefOf)));
  if (!shown.length)
    return print(
      trash ? 'The trash is empty.' : `No experiments in ${databaseOf(command)}. Start with \`flockbench run FILE\`.`,
    );
  printTable(
    ['id', 'created (UTC)', 'status', 'cases', 'runs', 'failed', 'time', 'name'],
    shown.map(({ id, createdAt, status, cases, runs, failed, seconds, name, starred, tags }) => [
      id,
      createdAt.slice(0, 16).replace('T', ' '),
      status,
      cases,
      runs,
      failed,
      durationText(seconds),
      [starred ? '★' : '', name, ...tags.map((tag) => `#${tag}`)].filter(Boolean).join(' '),
    ]),
  );
}

function cases(id: number, { json }: { json?: boolean }, command: Command): Promise<void> {
  return withWorkbench(command, ({ history }) => {
    const keys = history.sweptKeys(id);
    const stored = history.cases(id);
    if (json)
      return print(
        JSON.stringify(
          stored.map(({ number, runs, failed, parameters }) => ({ case: number, runs, failed, parameters })),
        ),
      );
    const cell = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));
    printTable(
      ['case', ...keys, 'summation', 'runs', 'failed'],
      stored.map(({ number, parameters, runs, failed }) => [
        number,
        ...keys.map((key) => cell(valueAt(parameters, key))),
        parameters.summation,
        runs,
        failed,
      ]),
    );
  });
}

function merge(files: string[], { json }: { json?: boolean }, command: Command): Promise<void> {
  files.forEach(checkExists);
  return withWorkbench(
    command,
    async (workbench) => {
      const all = [];
      for (const file of files) {
        const report = await workbench.ask('merge', file);
        all.push(...report.experiments.map((experiment) => ({ file, ...experiment })));
        for (const note of [...report.damaged, ...report.leftOut]) say(`${file}: ${note}`);
        if (report.damaged.length) process.exitCode = EXIT.failed;
        if (!json) print(`${file}: ${mergeText(report)}`);
      }
      if (json) print(JSON.stringify(all));
    },
    { creates: true },
  );
}

export function addHistoryCommands(program: Command): void {
  const setTrashed = (trashed: boolean) => (id: number, _options: object, command: Command) =>
    withWorkbench(command, ({ history }) => history.annotate(id, { trashed }));
  program
    .command('list')
    .description('list the stored experiments, oldest first')
    .option('--trash', 'list the trash instead')
    .addOption(jsonOption())
    .action(list);
  program
    .command('show')
    .description('print the design as an experiment file, with every default written out')
    .addArgument(idArgument())
    .action((id: number, _options: object, command: Command) =>
      withWorkbench(command, ({ history }) => print(formatJson(history.design(id)))),
    );
  program
    .command('cases')
    .description("list an experiment's cases")
    .addArgument(idArgument())
    .addOption(jsonOption())
    .action(cases);
  program
    .command('delete')
    .description('move an experiment to the trash')
    .addArgument(idArgument())
    .action(setTrashed(true));
  program
    .command('restore')
    .description('take an experiment out of the trash')
    .addArgument(idArgument())
    .action(setTrashed(false));
  program
    .command('empty-trash')
    .description('delete what is in the trash for good, and free its disk space')
    .action((_options: object, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const trash = workbench.history.trash();
        print(emptiedText(await workbench.ask('emptyTrash', trash.ids)));
        if (dependentsText(trash)) say(`Note: ${dependentsText(trash).replace('are needed', 'were needed')}`);
      }),
    );
  program
    .command('backup')
    .description('save a whole copy of the database, even while it is in use')
    .argument('<file>', 'a new file')
    .action((file: string, _options: object, command: Command) =>
      withWorkbench(command, async (workbench) => {
        await workbench.ask('backUp', file);
        print(`Saved a copy as ${file}.`);
      }),
    );
  program
    .command('merge')
    .description('copy experiments, saved figures and studies in from other databases, never twice')
    .argument('<databases...>', 'the databases to copy from')
    .addOption(jsonOption())
    .action(merge);
}

import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { describeSchema } from '../../../engine/design/fields';
import { valueAt } from '../../../engine/design/paths';
import { labelsSchema } from '../../../engine/design/schema';
import { sweptKeys } from '../../../engine/design/sweep';
import { validate } from '../../../engine/design/validate';
import { refuse } from '../../../engine/errors';
import { durationText, plural } from '../../../engine/text';
import { formatJson } from '../../files/json';
import { casesOf } from '../../store/cases';
import { annotate, designOf, experimentOf, listExperiments, portableDesign } from '../../store/experiments';
import { idArgument, jsonOption, listOf } from '../options';
import { briefOf, print, printTable } from '../output';
import { databaseOf, withWorkbench } from '../session';

async function list({ json, trash = false }: { json?: boolean; trash?: boolean }, command: Command): Promise<void> {
  const all = existsSync(databaseOf(command)) ? await withWorkbench(command, ({ db }) => listExperiments(db)) : [];
  const shown = all.filter(({ trashed }) => trashed === trash);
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
  return withWorkbench(command, ({ db }) => {
    const keys = sweptKeys(designOf(experimentOf(db, id)));
    const stored = casesOf(db, id);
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

function label(
  id: number,
  { name, notes, tags, star }: { name?: string; notes?: string; tags?: string[]; star?: boolean },
  command: Command,
): Promise<void> {
  return withWorkbench(command, ({ db }) => {
    const old = experimentOf(db, id);
    const labels = validate(labelsSchema, describeSchema(labelsSchema), {
      name: name ?? old.name,
      notes: notes ?? old.notes,
      tags: tags ?? old.tags,
    });
    annotate(db, id, { ...labels, starred: star ?? old.starred });
  });
}

function merge(files: string[], { json }: { json?: boolean }, command: Command): Promise<void> {
  for (const file of files)
    if (!existsSync(file)) refuse(file, 'there is no such file. Check the name and the folder.');
  return withWorkbench(
    command,
    async (workbench) => {
      const all = [];
      for (const file of files) {
        const merged = await workbench.errand('merge', file);
        all.push(...merged.map((experiment) => ({ file, ...experiment })));
        if (!json)
          print(
            `${file}: ${plural(merged.filter(({ isNew }) => isNew).length, 'new experiment')} of ${merged.length}, and ${plural(
              merged.reduce((sum, { addedRuns }) => sum + addedRuns, 0),
              'new run',
            )}.`,
          );
      }
      if (json) print(JSON.stringify(all));
    },
    { creates: true },
  );
}

export function addHistoryCommands(program: Command): void {
  const setTrashed = (trashed: boolean) => (id: number, _options: object, command: Command) =>
    withWorkbench(command, ({ db }) => annotate(db, id, { trashed }));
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
      withWorkbench(command, ({ db }) => print(formatJson(portableDesign(db, id)))),
    );
  program
    .command('cases')
    .description("list an experiment's cases")
    .addArgument(idArgument())
    .addOption(jsonOption())
    .action(cases);
  program
    .command('label')
    .description('rename, annotate, tag or star an experiment')
    .addArgument(idArgument())
    .option('--name <text>', 'the new name')
    .option('--notes <text>', 'the new notes')
    .option('--tags <a,b>', 'the new tags', listOf)
    .option('--star', 'star it')
    .option('--no-star', 'take the star away')
    .action(label);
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
      withWorkbench(command, async (workbench) =>
        print(`Deleted ${plural(await workbench.errand('emptyTrash'), 'experiment')}.`),
      ),
    );
  program
    .command('merge')
    .description('copy experiments in from other databases, never twice')
    .argument('<databases...>', 'the databases to copy from')
    .addOption(jsonOption())
    .action(merge);
}

import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { GALLERY_TEXTS, refuse } from '../../../engine';
import { experimentsIn } from '../../../figures/sources';
import { formatJson } from '../../formats/json';
import { EXAMPLES, GALLERY, recipeOfShowcase } from '../../workbench';
import { follow, report } from '../shell/follow';
import { oneOf, workersOption } from '../shell/options';
import { EXIT, print, printTable, say } from '../shell/output';
import { outputFile, withWorkbench } from '../shell/session';

/** Runs it, and writes its figure and its summary. */
function draw(name: string, folder: string, command: Command): Promise<void> {
  return withWorkbench(
    command,
    async (workbench) => {
      const [figure, table] = ['png', 'csv'].map((format) => outputFile(command, join(folder, `${name}.${format}`)));
      const made = await follow(workbench, workbench.reproduce(recipeOfShowcase(name), [figure]));
      if (!made) {
        say('The runs were stopped, and what is done is kept. Nothing was drawn.');
        return void (process.exitCode = EXIT.interrupted);
      }
      const experiments = experimentsIn(made.spec);
      for (const id of experiments) report(workbench, id, false);
      await workbench.exportTable({ experiments, table: 'summary' }, table);
      print(`Figure: ${figure}\nCSV: ${table}`);
    },
    { creates: true },
  );
}

async function example(name: string | undefined, { out }: { out?: string }, command: Command): Promise<void> {
  if (name !== undefined) return out === undefined ? print(formatJson(EXAMPLES.get(name))) : draw(name, out, command);
  if (out !== undefined) say('Note: --out needs the name of an example, so nothing is run.');
  printTable(
    ['example', 'about'],
    [...EXAMPLES].map(([key, { notes = '' }]) => [key, notes]),
  );
}

async function models(
  name: string | undefined,
  flags: { out?: string; example?: boolean },
  command: Command,
): Promise<void> {
  if (name === undefined) {
    if (flags.out !== undefined || flags.example)
      refuse(flags.example ? '--example' : '--out', 'it needs a model. Name one that `flockbench models` lists.');
    return printTable(
      ['model', 'title', 'known answer'],
      [...GALLERY].map(([key, { example, answer }]) => [key, example.name ?? '', answer]),
    );
  }
  if (flags.out !== undefined) return draw(name, flags.out, command);
  print(flags.example ? formatJson(GALLERY.get(name)?.example) : (GALLERY_TEXTS.get(name) as string));
}

export function addExampleCommands(program: Command): void {
  program
    .command('example')
    .description('list the examples, print one, or run one')
    .argument('[name]', 'the example', oneOf('example', [...EXAMPLES.keys()]))
    .option('--out <dir>', 'run it, and write a figure and a CSV here')
    .addOption(workersOption())
    .action(example);
  program
    .command('models')
    .description("list the gallery's models, or print one's equations")
    .argument('[name]', 'the model', oneOf('models', [...GALLERY.keys()]))
    .addOption(new Option('--example', 'print an experiment file for it instead').conflicts('out'))
    .option('--out <dir>', 'measure its known answer, and write a figure and a CSV here')
    .addOption(workersOption())
    .action(models);
}

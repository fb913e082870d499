import { existsSync, realpathSync } from 'node:fs';
import { parse } from 'node:path';
import type { Command } from 'commander';
import { statusText } from '../../../contract/experiments';
import type { Format } from '../../../contract/figures';
import { quote, refuse } from '../../../engine';
import { experimentsIn } from '../../../figures/sources';
import { formatOf } from '../../formats/endings';
import { readRecipe } from '../../workbench';
import { follow } from '../shell/follow';
import { jsonOption, repeated, wholeNumber, workersOption } from '../shell/options';
import { EXIT, print, say } from '../shell/output';
import { outputFile, withWorkbench } from '../shell/session';

/** In the current folder, and never a file that is there. */
function freeName(figure: string, format: Format): string {
  for (let k = 1; ; k++) {
    const name = `${parse(figure).name}-reproduced${k > 1 ? `-${k}` : ''}.${format}`;
    if (!existsSync(name)) return name;
  }
}

async function reproduceFigure(
  figure: string,
  flags: { out?: string[]; number?: number; json?: boolean },
  command: Command,
): Promise<void> {
  const recipe = await readRecipe(figure, flags.number);
  const paths = (flags.out ?? [freeName(figure, recipe.format)]).map(
    (path) => (formatOf(path), outputFile(command, path)),
  );
  const same = paths.find((path) => existsSync(path) && realpathSync(path) === realpathSync(figure));
  if (same) refuse('--out', `${quote(same)} is the figure that is being checked. Name another file.`);
  await withWorkbench(
    command,
    async (workbench) => {
      const made = await follow(workbench, workbench.reproduce(recipe, paths));
      if (!made) {
        say('The runs were stopped, and what is done is kept. Nothing was drawn.');
        return void (process.exitCode = EXIT.interrupted);
      }
      const experiments = experimentsIn(made.spec);
      const lines = [
        ...experiments.map((id) => statusText(workbench.history.experiment(id))),
        `Drawn again: ${paths.join(', ')}`,
        made.verdict,
      ];
      print(flags.json ? JSON.stringify({ agrees: made.agrees ?? null, experiments, files: paths }) : lines.join('\n'));
      if (made.agrees === false) process.exitCode = EXIT.failed;
    },
    { creates: true },
  );
}

export function addReproduceCommand(program: Command): void {
  program
    .command('reproduce')
    .description('run the experiments of an exported figure, draw it again, and say whether the numbers agree')
    .argument('<figure>', 'a PDF, SVG or PNG that Flockbench wrote')
    .option('--out <file>', '.pdf, .svg, .png or .csv; may be repeated (default: NAME-reproduced)', repeated)
    .option('--number <k>', 'which one, in a PDF that holds several', wholeNumber('--number'))
    .addOption(workersOption())
    .addOption(jsonOption())
    .action(reproduceFigure);
}

import { existsSync, realpathSync } from 'node:fs';
import { parse } from 'node:path';
import type { Command } from 'commander';
import { statusText } from '../../../contract/experiments';
import type { Format } from '../../../contract/figures';
import { quote, refuse, type Forecast } from '../../../engine';
import { forecastOf } from '../../../engine/run';
import { experimentsIn } from '../../../figures/sources';
import { formatOf } from '../../formats/endings';
import { readRecipe } from '../../workbench';
import { follow } from '../shell/follow';
import { jsonOption, repeated, wholeNumber, workersOption } from '../shell/options';
import { EXIT, print, say } from '../shell/output';
import { costText, printForecast } from '../shell/plan';
import { outputFile, withWorkbench } from '../shell/session';

function joinForecasts(forecasts: Forecast[]): Forecast {
  return forecasts.reduce((a, b) => ({
    cases: a.cases + b.cases,
    runs: a.runs + b.runs,
    seconds: a.seconds + b.seconds,
    bytes: a.bytes + b.bytes,
    warnings: [...new Set([...a.warnings, ...b.warnings])],
    doubt: a.doubt ?? b.doubt,
  }));
}

/** In the current folder, and never a file that is there. */
function freeName(figure: string, format: Format): string {
  for (let k = 1; ; k++) {
    const name = `${parse(figure).name}-reproduced${k > 1 ? `-${k}` : ''}.${format}`;
    if (!existsSync(name)) return name;
  }
}

async function reproduceFigure(
  figure: string,
  flags: { out?: string[]; number?: number; json?: boolean; check?: boolean },
  command: Command,
): Promise<void> {
  const recipe = await readRecipe(figure, flags.number, flags.out?.map(formatOf));
  const forecast = joinForecasts(recipe.experiments.map(({ plan }) => forecastOf(plan)));
  for (const warning of forecast.warnings) say(`Warning: ${warning}`);
  if (flags.check) return printForecast(forecast, flags.json);
  const paths = (flags.out ?? [freeName(figure, recipe.format)]).map(
    (path) => (formatOf(path), outputFile(command, path)),
  );
  const same = paths.find((path) => existsSync(path) && realpathSync(path) === realpathSync(figure));
  if (same) refuse('--out', `${quote(same)} is the figure that is being checked. Name another file.`);
  await withWorkbench(
    command,
    async (workbench) => {
      say(costText(forecast));
      for (const earlier of workbench.reproducedSoFar(recipe))
        if (earlier) say(`Going on from an earlier call. ${statusText(earlier)}`);
      const made = await follow(workbench, workbench.reproduce(recipe, paths));
      if (!made) {
        say('The runs were stopped, and nothing was drawn. The same command goes on from what is done.');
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
    .option('--check', 'say what it would cost, and run and store nothing')
    .addOption(workersOption())
    .addOption(jsonOption())
    .action(reproduceFigure);
}

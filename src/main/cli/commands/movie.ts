import type { Command } from 'commander';
import type { MovieRequest } from '../../../contract/runs';
import { viewOptions, type ViewInput } from '../../../figures/view/options';
import { movieFormatOf } from '../../formats/endings';
import { addFlags, range } from '../shell/controls';
import { idArgument, wholeNumber } from '../shell/options';
import { say } from '../shell/output';
import { outputFile, withWorkbench } from '../shell/session';

type Flags = Omit<MovieRequest, 'experiment' | 'view'> & ViewInput & { out: string };

function movie(
  experiment: number,
  { out, case: number, replicate, frames, fps, width, ...view }: Flags,
  command: Command,
): Promise<void> {
  movieFormatOf(out);
  const path = outputFile(command, out);
  return withWorkbench(command, async (workbench) => {
    for (const note of await workbench.ask(
      'exportMovie',
      { experiment, case: number, replicate, frames, fps, width, view },
      path,
    ))
      say(note);
  });
}

export function addMovieCommand(program: Command): void {
  const command = program
    .command('movie')
    .description("draw one run's particles as a movie")
    .addArgument(idArgument())
    .requiredOption('--out <file>', '.gif, or .mp4 if ffmpeg is on the PATH')
    .option('--case <k>', 'the case', wholeNumber('--case'), 1)
    .option('--replicate <r>', 'the run', wholeNumber('--replicate'), 1)

    .option('--frames <n>', 'at most this many (default: 200)', wholeNumber('--frames', 1000, 2))
    .option('--fps <n>', 'frames in a second (default: 20)', wholeNumber('--fps', 50))
    .option('--width <pixels>', 'default: 720', wholeNumber('--width', 4000, 100))
    .optionsGroup('The view:');
  addFlags(command, { viewOptions })
    .option('--x-range <from:to>', "the horizontal axis's range", range('--x-range'))
    .option('--y-range <from:to>', "the vertical axis's range", range('--y-range'))
    .action(movie);
}

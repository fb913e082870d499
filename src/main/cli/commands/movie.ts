import type { Command } from 'commander';
import type { MovieRequest } from '../../../contract/runs';
import { movieFormatOf } from '../../formats/endings';
import { idArgument, wholeNumber } from '../shell/options';
import { say } from '../shell/output';
import { outputFile, withWorkbench } from '../shell/session';

function movie(
  experiment: number,
  { out, ...flags }: Omit<MovieRequest, 'experiment'> & { out: string },
  command: Command,
): Promise<void> {
  movieFormatOf(out);
  const path = outputFile(command, out);
  return withWorkbench(command, async (workbench) => {
    for (const note of await workbench.ask('exportMovie', { ...flags, experiment }, path)) say(note);
  });
}

export function addMovieCommand(program: Command): void {
  program
    .command('movie')
    .description("draw one run's particles as a movie")
    .addArgument(idArgument())
    .requiredOption('--out <file>', '.gif, or .mp4 if ffmpeg is on the PATH')
    .option('--case <k>', 'the case', wholeNumber('--case'), 1)
    .option('--replicate <r>', 'the run', wholeNumber('--replicate'), 1)
    .option('--color-by <expression>', "an expression of a particle's fields, or cluster(R)")
    .option('--frames <n>', 'at most this many (default: 200)', wholeNumber('--frames', 1000, 2))
    .option('--fps <n>', 'frames in a second (default: 20)', wholeNumber('--fps', 50))
    .option('--width <pixels>', 'default: 720', wholeNumber('--width', 4000, 100))
    .action(movie);
}

import { spawnSync } from 'node:child_process';
import { extname } from 'node:path';
import { FORMATS, type Format } from '../../contract/figures';
import { MOVIE_FORMATS, TABLE_FORMATS, type MovieFormat, type TableFormat } from '../../contract/runs';
import { quote, refuse } from '../../engine';

const endingOf = (path: string): string => extname(path).slice(1).toLowerCase();

export function formatOf(path: string): Format {
  return (
    FORMATS.find((format) => format === endingOf(path)) ??
    refuse(
      'out',
      `${quote(path)} has no known ending. End it in .pdf, .svg or .png, or in .csv for the plotted numbers.`,
    )
  );
}

export function movieFormatOf(path: string): MovieFormat {
  const format =
    MOVIE_FORMATS.find((each) => each === endingOf(path)) ??
    refuse('out', `${quote(path)} has no known ending. End it in .gif or .mp4.`);
  checkMovieFormat(format);
  return format;
}

export function checkMovieFormat(format: MovieFormat): void {
  if (format === 'mp4' && spawnSync('ffmpeg', ['-version']).error)
    refuse('out', 'an .mp4 needs ffmpeg, which is not on the PATH. Install it, or write a .gif.');
}

/** Undefined for any other ending, which gets CSV. */
export function tableFormatOf(path: string | undefined): TableFormat | undefined {
  return path === undefined ? 'csv' : TABLE_FORMATS.find((each) => each === endingOf(path));
}

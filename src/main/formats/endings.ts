import { extname } from 'node:path';
import { FORMATS, type Format } from '../../contract/figures';
import { quote, refuse } from '../../engine';

export function formatOf(path: string): Format {
  const extension = extname(path).slice(1).toLowerCase();
  return (
    FORMATS.find((format) => format === extension) ??
    refuse(
      'out',
      `${quote(path)} has no known ending. End it in .pdf, .svg or .png, or in .csv for the plotted numbers.`,
    )
  );
}

// Errors are worded for experiment files and commands. Here they get the window's words.
import { InputError, count, fieldOf, messageOf, quote, refuse, type Problem } from '../../engine';

/** Keys and flags as they stand in a message, and cannot be taken for words. */
const NAMES =
  /"(?:[^"\\\n]|\\.)*"|\b(?:model|initial|batches)\.[a-zA-Z.]*[a-zA-Z]|\b(?:batchSize|batchBy|endTime|recordEvery|nearRadius)\b|--(?:case|at|replicate)\b/g;

const FLAGS: Record<string, string> = { '--case': 'Case', '--at': 'Times', '--replicate': 'Replicates' };

/** The label of the control that a key has. */
function labelOf(key: string): string | undefined {
  return FLAGS[key] ?? fieldOf(key.replace(/^sweep\./, ''))?.title;
}

const capital = (text: string): string => text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());

/** To stand beneath its field. The lines after the first point into the user's text, and stay as they are. */
export function adviceOf({ message, inWindow = message }: Pick<Problem, 'message' | 'inWindow'>): string {
  const [first, ...others] = inWindow.split('\n');
  return [first.replace(NAMES, (name) => (labelOf(name) ? `“${labelOf(name)}”` : name)), ...others].join('\n');
}

/** To stand anywhere: with its control's label, or the file that it is about. */
export function problemText(problem: Problem): string {
  const [key, ...file] = problem.field.split(': ');
  const about = [labelOf(key) ?? (/[\\/]/.test(key) ? key : ''), ...file].filter(Boolean).join(': ');
  return about ? `${about}: ${adviceOf(problem)}` : capital(adviceOf(problem));
}

export function errorText(error: unknown): string {
  return error instanceof InputError ? error.problems.map(problemText).join('\n') : messageOf(error);
}

/** What was typed for a number that counts from 1. */
export function wholeNumberIn(field: string, typed: unknown, most = Infinity): number {
  return Number.isInteger(typed) && Number(typed) >= 1 && Number(typed) <= most
    ? Number(typed)
    : refuse(
        field,
        `${quote(typed ?? '')} is not allowed. Use a whole number from 1${most < Infinity ? ` to ${count(most)}` : ''}.`,
      );
}

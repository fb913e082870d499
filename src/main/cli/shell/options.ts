// Readers of flags and arguments, which refuse bad values in the same words as the experiment file.
import { Argument, Option } from 'commander';
import { LIMITS, count, numberFrom, quote, refuse, suggestion, wordsOf } from '../../../engine';

export function wholeNumber(field: string, most = Number.MAX_SAFE_INTEGER, least = 1): (text: string) => number {
  return (text) => {
    const value = numberFrom(text);
    const range = most === Number.MAX_SAFE_INTEGER ? 'up' : `to ${count(most)}`;
    return Number.isInteger(value) && value >= least && value <= most
      ? value
      : refuse(field, `${quote(text)} is not allowed. Use a whole number from ${least} ${range}.`);
  };
}

export function oneOf<T extends string>(field: string, choices: readonly T[]): (text: string) => T {
  return (text) =>
    choices.find((choice) => choice === text.toLowerCase()) ??
    refuse(field, `${quote(text)} is not allowed. ${suggestion(text, choices)}`);
}

/** A time, or one of some words. */
export function timeOr<T extends string>(field: string, words: T[]): (text: string) => T | number {
  return (text) => {
    const time = numberFrom(text);
    return (
      words.find((word) => word === text.toLowerCase()) ??
      (time >= 0 && time < Infinity
        ? time
        : refuse(field, `${quote(text)} is not allowed. Use a time, ${words.join(' or ')}.`))
    );
  };
}

/** For a flag that may be repeated, or hold a list with commas. */
export function listOf(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...wordsOf(text)];
}

export const idArgument = (): Argument =>
  new Argument('<id>', "the experiment's number, as `list` shows it").argParser(wholeNumber('ID'));
export const jsonOption = (): Option => new Option('--json', 'print the result as JSON');
export const workersOption = (): Option =>
  new Option('--workers <k>', 'threads that simulate (default: one per core)').argParser(
    wholeNumber('--workers', LIMITS.workers),
  );

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

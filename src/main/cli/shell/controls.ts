// The flags of figures and views, from what their options declare.
import type { Command } from 'commander';
import { numberFrom, quote, refuse, wordsOf } from '../../../engine';
import { controlsOf, type Control, type Input } from '../../../figures/cases/controls';
import { pointsIn } from '../../../figures/cases/known';
import { listOf, repeated, timeOr } from './options';

export function range(flag: string): (text: string) => (number | null)[] {
  return (text) => {
    const ends = text.split(/[:,]/).map((end) => (end.trim() ? numberFrom(end) : null));
    return ends.length === 2 && !ends.includes(NaN)
      ? ends
      : refuse(flag, `${quote(text)} is not a range. Write it as 0:5, or leave an end open, as in 1e-6:.`);
  };
}

function times(flag: string): (text: string) => unknown {
  return (text) => {
    const [first, ...more] = wordsOf(text);
    return more.length ? [first, ...more].map(timeOr(flag, ['end'])) : timeOr(flag, ['max', 'end'])(first ?? text);
  };
}

type Reader = (text: string, earlier?: string[]) => unknown;

/** What stands for the value in the help, and what reads it. Any other is text, which the schema reads. */
const VALUES: Record<Input, { name: string; read?: (flag: string) => Reader }> = {
  choice: { name: 'name' },
  choices: { name: 'names', read: () => listOf },
  check: { name: '' },
  number: { name: 'n' },
  numbers: { name: 'n,…', read: () => listOf },
  range: { name: 'from:to', read: range },
  text: { name: 'text' },
  formula: { name: 'formula' },
  outcome: { name: 'outcome', read: () => repeated },
  points: { name: 'pairs', read: () => pointsIn },
  times: { name: 't', read: times },
  time: { name: 't', read: times },
  when: { name: 't', read: times },
};

function helpOf({ help, choices }: Control): string {
  return typeof choices === 'object' ? `${help}: ${Object.keys(choices).join(', ')}` : help;
}

/** One flag for each key. Its help names the owners where there are several, and `readers` overrule its own. */
export function addFlags(
  command: Command,
  owners: Record<string, Parameters<typeof controlsOf>[0]>,
  readers: Record<string, Reader> = {},
): Command {
  const all = Object.entries(owners).flatMap(([owner, options]) =>
    Array.from(controlsOf(options), ([key, control]) => ({ owner, key, control })),
  );
  for (const [key, uses] of Map.groupBy(all, (use) => use.key)) {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    const helps = Array.from(
      Map.groupBy(uses, ({ control }) => helpOf(control)),
      ([help, own]) => (Object.keys(owners).length > 1 ? `${own.map(({ owner }) => owner).join(', ')}: ${help}` : help),
    );
    const value = VALUES[uses[0].control.input];
    const read: Reader = readers[key] ?? value.read?.(`--${name}`) ?? String;
    if (value.name)
      command.option(`--${name} <${value.name}>`, helps.join('; '), (text, earlier) => read(text, earlier as string[]));
    else command.option(`--${name}`, helps.join('; '));
    for (const { owner, control } of uses)
      if (control.negated) command.option(`--no-${name}`, `${owner}: ${control.negated}`);
  }
  return command;
}

// For the weak error: the case that is subtracted from another.
import { quote, refuse } from '../base/errors';
import { flatten, valueAt } from '../base/paths';
import { suggestion } from '../base/text';
import { isFull } from '../methods';
import { isRead } from './effects';
import type { Parameters } from './parameters';

const FIELD = 'minus';

/** They change what is recorded, or how well, and not what is simulated. */
const INCIDENTAL = /^(observables|definitions|recordEvery|replicates|endTime|summation|smoothness|listed|edges)/;

export function hasValue(parameters: Parameters, key: string, written: unknown): boolean {
  const value = valueAt(parameters, key);
  return typeof value === 'number'
    ? value === Number(written)
    : String(value).toLowerCase() === String(written).toLowerCase();
}

/** The keys in which two cases differ, besides `key` and what follows from it. */
function otherDifferences(own: Parameters, other: Parameters, key: string): string[] {
  const follows = key === 'tau' && own.dt === own.tau && other.dt === other.tau ? 'dt' : key;
  return [...new Set([own, other].flatMap((each) => Object.keys(flatten(each))))].filter(
    (each) =>
      !`${each}.`.startsWith(`${key}.`) &&
      each !== follows &&
      !INCIDENTAL.test(each) &&
      JSON.stringify(valueAt(own, each)) !== JSON.stringify(valueAt(other, each)) &&
      isRead(own, each) &&
      isRead(other, each),
  );
}

type Numbered = { number: number; parameters: Parameters };

/** Each case that does not have KEY=VALUE, with the candidate that does and is otherwise the same. */
export function partnersOf<C extends Numbered>(cases: C[], candidates: C[], minus: string): Map<C, C> {
  const [, key = '', value] = /^\s*([^=\s]+)\s*=\s*(.+?)\s*$/.exec(minus) ?? [];
  const keys = [...new Set(candidates.flatMap(({ parameters }) => Object.keys(flatten(parameters))))];
  if (!key) refuse(FIELD, `${quote(minus)} is not allowed. Write a key and a value, as in method=full.`);
  if (!keys.includes(key)) refuse(FIELD, `${quote(key)} is not a parameter. ${suggestion(key, keys)}`);
  const bases = candidates.filter(({ parameters }) => hasValue(parameters, key, value));
  const values = [...new Set(candidates.map(({ parameters }) => valueAt(parameters, key)))].slice(0, 20);
  if (!bases.length)
    refuse(
      FIELD,
      `no case has ${key} = ${quote(value)}. Use one of ${values.join(', ')}, or add that case to the sweep.`,
    );
  const rest = cases.filter(({ parameters }) => !hasValue(parameters, key, value));
  if (!rest.length) refuse(FIELD, `every chosen case has ${key} = ${quote(value)}. Choose others too.`);
  return new Map(
    rest.map((own) => {
      const ranked = bases
        .map((base) => ({ base, keys: otherDifferences(own.parameters, base.parameters, key) }))
        .sort((a, b) => a.keys.length - b.keys.length);
      // With its step fixed, the full system is the same for any τ.
      const match = ranked.find(({ base, keys: left }) =>
        left.every((each) => each === 'tau' && isFull(base.parameters)),
      );
      return match
        ? [own, match.base]
        : refuse(
            FIELD,
            `no case differs from case ${own.number} only by ${key} = ${value}. The nearest, case ${ranked[0].base.number}, differs in ${ranked[0].keys.join(' and ')} too. Sweep those for both, or fix them.`,
          );
    }),
  );
}

// The differences between cases that are not needed to tell them apart, and must still be named.
import { symbolOf } from '../../engine';
import {
  EXPERIMENT,
  INCIDENTAL_KEYS,
  caseText,
  differingKeys,
  distinctValues,
  linkedKeys,
  settingOf,
  settingText,
  valueText,
  type Labelled,
} from './labels';

const MOST_LISTED = 6;

/** Whether cases that agree in `by` agree in `key`. */
export function follows(cases: Labelled[], key: string, by: (data: Labelled) => string): boolean {
  return [...Map.groupBy(cases, by).values()].every(
    (group) => new Set(group.map((data) => JSON.stringify(settingOf(data, key)))).size === 1,
  );
}

/** Those that change the runs, and those that only change the record of them. */
export function furtherKeys(cases: Labelled[], named: string[]): { weighty: string[]; incidental: string[] } {
  const differing = differingKeys(cases);
  const isNamed = (key: string): boolean => named.includes(key) || (key === 'dt' && linkedKeys(cases, key).length > 1);
  const keys = differing.filter(
    (key) => !isNamed(key) && !(key === 'tau' && named.includes('dt') && linkedKeys(cases, key).length > 1),
  );
  return {
    weighty: keys.filter((key) => !INCIDENTAL_KEYS.test(key)),
    incidental: keys.filter((key) => INCIDENTAL_KEYS.test(key)),
  };
}

function valuesText(cases: Labelled[], key: string): string {
  const texts = distinctValues(cases, key).map((value) => valueText(key, value));
  const values =
    texts.length > MOST_LISTED ? `${texts[0]} to ${texts.at(-1)}` : texts.join(key === 'observables' ? '; ' : ', ');
  return `${symbolOf(key)} (${values}${texts.length === 1 ? ', or none' : ''})`;
}

/** Gives the values of `keys` by one of the `named` keys that they follow, or else only lists them. */
export function differencesText(cases: Labelled[], keys: string[], named: string[]): string {
  const leaderOf = (key: string): string | undefined =>
    [...named, EXPERIMENT].find(
      (other) =>
        distinctValues(cases, other).length <= MOST_LISTED && follows(cases, key, (data) => settingText(data, other)),
    );
  return [...Map.groupBy(keys, leaderOf)]
    .map(([leader, own]) => {
      if (!leader) return `The cases also differ in ${own.map((key) => valuesText(cases, key)).join(' and ')}.`;
      return [...Map.groupBy(cases, (data) => settingText(data, leader))]
        .filter(([name, [data]]) => name && caseText(data, own))
        .map(([name, [data]]) => `With ${name}: ${caseText(data, own)}.`)
        .join(' ');
    })
    .join(' ');
}

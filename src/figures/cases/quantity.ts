// The observable that a panel shows, and what it is divided by.
import {
  factorOf,
  isFull,
  needsReference,
  methodsThat,
  modelOf,
  observableOf,
  quote,
  refuse,
  spelled,
  suggestion,
  type When,
} from '../../engine';
import { caseText, tellingKeys } from './labels';
import { DIVISORS, type QuantityOptions } from './options';
import type { CaseData } from './source';

export interface Quantity {
  observable: string;
  label: string;
  /** The cases that have it. */
  cases: CaseData[];
  divisor(data: CaseData): number;
  notes: string[];
}

/** Where none is asked for, the observable is `usual` if it was recorded, and else the first. */
export function quantityOf(all: CaseData[], spec: QuantityOptions, usual?: string): Quantity {
  const recorded = [...new Set(all.flatMap(({ parameters }) => parameters.observables))];
  const asked = spelled(spec.y?.trim() ?? '');
  const named =
    recorded.find((name) => name === asked) ?? recorded.find((name) => name.toLowerCase() === asked.toLowerCase());
  const observable = named ?? spec.y ?? recorded.find((name) => name === usual) ?? recorded[0];
  const known = [...new Set(all.flatMap(({ parameters }) => Object.keys(modelOf(parameters).observables)))];
  if (!known.some((name) => name.toLowerCase() === observable.toLowerCase()))
    refuse('y', `${quote(observable)} is not allowed. ${suggestion(observable, known)}`);
  if (!recorded.includes(observable))
    refuse(
      'y',
      `"${observable}" was not recorded. Use one of ${recorded.join(', ')}, or run the design again with it.`,
    );
  const divisor = ({ parameters }: CaseData): number =>
    Math.sqrt(spec.divide === 'sqrt-f' ? factorOf(parameters) : spec.divide === 'sqrt-tau' ? parameters.tau : 1);
  const keys = tellingKeys(all);
  const lacking = (test: (data: CaseData) => boolean, reason: string): string[] => {
    const names = all.filter(test).map((data) => caseText(data, keys) || `case ${data.number}`);
    return names.length
      ? [`Left out, ${reason}: ${names.slice(0, 6).join('; ')}${names.length > 6 ? '; …' : ''}.`]
      : [];
  };
  const records = ({ parameters }: CaseData): boolean => parameters.observables.includes(observable);
  const cases = all.filter((data) => records(data) && divisor(data) > 0);
  if (!cases.length)
    refuse(
      'divide',
      `"sqrt-f" needs ${methodsThat(({ theorems }) => theorems.factor, 'or')} with p < N, and no case is one. Use "none".`,
    );
  const isOwnReference = ({ parameters }: CaseData): boolean =>
    isFull(parameters) && parameters.reference === 'same' && needsReference(observableOf(parameters, observable));
  return {
    observable,
    label: `${observableOf(cases[0].parameters, observable).label}${spec.divide === 'none' ? '' : ` / ${DIVISORS[spec.divide]}`}`,
    cases,
    divisor,
    notes: [
      ...lacking((data) => !records(data), `for not recording ${observable}`),
      ...lacking((data) => !(divisor(data) > 0), 'for having no F'),
      ...(cases.some(isOwnReference)
        ? ['With reference "same" the full system is its own reference, so its error is 0.']
        : []),
    ],
  };
}

export function levelText(label: string, at: When): string {
  return at === 'max' ? `${label}, peak` : at === 'end' ? `${label}, at the end` : `${label} at t = ${at}`;
}

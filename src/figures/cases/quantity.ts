// The observable that a panel shows, and what it is divided by.
import {
  factorOf,
  isFull,
  levelOf,
  listed,
  methodsThat,
  modelOf,
  needsReference,
  observableOf,
  quote,
  refuse,
  spelled,
  suggestion,
  weakLevel,
  type Centre,
  type Level,
  type When,
} from '../../engine';
import { caseText, tellingKeys } from './labels';
import { subtractionOf, type Subtraction } from './minus';
import { DIVISORS, type QuantityOptions } from './options';
import type { CaseData } from './source';

export interface Quantity {
  observable: string;
  label: string;
  /** The cases that have it. */
  cases: CaseData[];
  divisor(data: CaseData): number;
  partnerOf: Subtraction['partnerOf'];
  notes: string[];
}

/** Where none is asked for, the observable is `usual` if it was recorded, and else the first. */
export function quantityOf(all: CaseData[], spec: QuantityOptions, others: () => CaseData[], usual?: string): Quantity {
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
    return names.length ? [`Left out, ${reason}: ${listed(names)}.`] : [];
  };
  const records = ({ parameters }: CaseData): boolean => parameters.observables.includes(observable);
  const subtraction = subtractionOf(all.filter(records), spec, () => others().filter(records));
  const cases = subtraction.cases.filter((data) => divisor(data) > 0);
  const isWeak = spec.minus !== undefined;
  if (!cases.length)
    refuse(
      'divide',
      `"sqrt-f" needs ${methodsThat(({ theorems }) => theorems.factor, 'or')} with a p below N that divides it, and no case is one. Use "none".`,
    );
  const isOwnReference = ({ parameters }: CaseData): boolean =>
    isFull(parameters) && parameters.reference === 'same' && needsReference(observableOf(parameters, observable));
  return {
    observable,
    label: `${isWeak ? subtraction.labelOf(observable) : observableOf(cases[0].parameters, observable).label}${spec.divide === 'none' ? '' : ` / ${DIVISORS[spec.divide]}`}`,
    cases,
    divisor,
    partnerOf: subtraction.partnerOf,
    notes: [
      ...subtraction.notes,
      ...lacking((data) => !records(data), `for not recording ${observable}`),
      ...lacking((data) => subtraction.cases.includes(data) && !(divisor(data) > 0), 'for having no F'),
      ...(cases.some(isOwnReference)
        ? ['With reference "same" the full system is its own reference, so its error is 0.']
        : []),
    ],
  };
}

export function levelText(label: string, at: When): string {
  return at === 'max' ? `${label}, peak` : at === 'end' ? `${label}, at the end` : `${label} at t = ${at}`;
}

export function levelOfCase(
  { observable, divisor, partnerOf }: Quantity,
  data: CaseData,
  measure: Centre,
  at: When,
): Level {
  const partner = partnerOf(data);
  return partner
    ? weakLevel(data, partner, observable, at, divisor(data))
    : levelOf(data, observable, measure, at, divisor(data));
}

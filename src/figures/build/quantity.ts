// The observable that a panel shows, and what it is divided by.
import { refuse } from '../../engine/errors';
import { OBSERVABLES } from '../../engine/observables';
import { factorOf } from '../../engine/theory/bounds';
import { DIVISORS, type PanelSpec } from '../spec';
import { caseText, tellingKeys } from './labels';
import type { CaseData } from './source';

export interface Quantity {
  observable: string;
  label: string;
  /** The cases that have it. */
  cases: CaseData[];
  divisor(data: CaseData): number;
  notes: string[];
}

export function quantityOf(all: CaseData[], spec: PanelSpec): Quantity {
  const recorded = [...new Set(all.flatMap(({ parameters }) => parameters.observables))];
  const observable = spec.y ?? (spec.kind !== 'series' && recorded.includes('errorV') ? 'errorV' : recorded[0]);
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
  if (!cases.length) refuse('divide', '"sqrt-f" needs rbm-1 or rbm-r with p < N, and no case is one. Use "none".');
  return {
    observable,
    label: `${OBSERVABLES[observable].label}${spec.divide === 'none' ? '' : ` / ${DIVISORS[spec.divide]}`}`,
    cases,
    divisor,
    notes: [
      ...lacking((data) => !records(data), `for not recording ${observable}`),
      ...lacking((data) => !(divisor(data) > 0), 'for having no F'),
    ],
  };
}

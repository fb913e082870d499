// `minus`: each case with the one that is subtracted from it.
import { partnersOf, refuse } from '../../engine';
import type { OutcomeOptions } from './options';
import type { CaseData } from './source';

export const NOISE = 'Within sampling noise';

export interface Subtraction {
  /** Without those that are subtracted. */
  cases: CaseData[];
  /** Undefined if nothing is subtracted. */
  partnerOf(data: CaseData): CaseData | undefined;
  labelOf(label: string): string;
  notes: string[];
}

/** The partner is looked for among the chosen cases, and then in the rest of their experiments. */
export function subtractionOf(
  cases: CaseData[],
  { minus, statistic = 'mean' }: Pick<OutcomeOptions, 'minus' | 'statistic'>,
  others: () => CaseData[],
): Subtraction {
  if (minus === undefined) return { cases, partnerOf: () => undefined, labelOf: String, notes: [] };
  if (statistic !== 'mean')
    refuse('statistic', `"${statistic}" cannot go with minus, which takes the difference of the means. Leave it out.`);
  const partners = partnersOf(
    cases,
    [...cases, ...others()].filter(({ runs }) => runs > 0),
    minus,
  );
  return {
    cases: [...partners.keys()],
    partnerOf: (data) => partners.get(data),
    labelOf: (label) => `Weak error of ${label}`,
    notes: [
      `The size of the difference of the means, from the case with ${minus}, with its 95% interval. A cross marks where that holds 0.`,
    ],
  };
}

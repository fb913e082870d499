// The outcome that a panel shows, and its statistic for each case.
import {
  count,
  levelOfDifference,
  levelOfOutcome,
  namedOutcomes,
  outcomesAmong,
  plural,
  type Centre,
  type Level,
  type Outcome,
} from '../../engine';
import { subtractionOf } from './minus';
import { MEASURES, type OutcomeOptions } from './options';
import type { CaseData } from './source';

export function outcomeShown(cases: CaseData[], text: string | undefined): Outcome {
  const named = [...new Set(cases.map(({ namedOutcomes: own }) => JSON.stringify(own)))].map((own) =>
    namedOutcomes(JSON.parse(own) as string[]),
  );
  const asked = text ?? named.flat()[0]?.name ?? `last(${cases[0].parameters.observables[0]})`;
  return outcomesAmong('outcome', [asked], named)[0];
}

/** A label has an outcome's name, and a note its formula. */
export function meaningOf({ name, expression }: Outcome): string[] {
  return name === expression ? [] : [`${name} = ${expression}.`];
}

/** How many runs never got there, and how many have no value, in words. */
export function missingNotes(samples: Float64Array[], cases: CaseData[]): string[] {
  const total = (has: (value: number) => boolean): number =>
    samples.reduce((sum, values) => sum + values.filter(has).length, 0);
  const [runs, never] = [total(() => true), total((value) => value === Infinity)];
  const undefinedRuns = total(Number.isNaN) - cases.reduce((sum, { failed }) => sum + failed, 0);
  return [
    ...(never
      ? [`${count(never)} of ${plural(runs, 'run')} never get there. They count as later than all others.`]
      : []),
    ...(undefinedRuns > 0
      ? [`${plural(undefinedRuns, 'run')} did not diverge and still have no value, as 0/0 has none. They are left out.`]
      : []),
  ];
}

export interface OutcomeLevels {
  outcome: Outcome;
  /** Of an axis or a colour bar. */
  label: string;
  measure: Centre;
  isProbability: boolean;
  cases: CaseData[];
  levelOf(data: CaseData): Level;
  notes: string[];
}

/** The statistic is the mean, unless some run never gets there and leaves its case without one. */
export function outcomeLevels(all: CaseData[], spec: OutcomeOptions, others: () => CaseData[]): OutcomeLevels {
  const outcome = outcomeShown(all, spec.outcome);
  const { cases, partnerOf, labelOf, notes } = subtractionOf(all, spec, others);
  const samples = new Map(cases.map((data) => [data, data.outcome(outcome)]));
  const isOpen = [...samples.values()].some((values) => values.includes(Infinity));
  const isWeak = spec.minus !== undefined;
  const measure = spec.statistic ?? (isOpen && !isWeak ? 'median' : 'mean');
  const isProbability = outcome.isCondition && measure === 'mean' && !isWeak;
  const { name } = outcome;
  const statistic = isProbability ? 'Probability' : MEASURES[measure];
  return {
    outcome,
    measure,
    isProbability,
    cases,
    label: isWeak ? labelOf(name) : `${statistic} of ${name}`,
    levelOf(data) {
      const [values, partner] = [samples.get(data) as Float64Array, partnerOf(data)];
      return partner
        ? levelOfDifference(values, partner.outcome(outcome))
        : levelOfOutcome(values, outcome.isCondition, measure);
    },
    notes: [
      ...meaningOf(outcome),
      ...notes,
      ...missingNotes([...samples.values()], cases),
      ...(isOpen && measure !== 'median' ? ['A case with such a run has no mean. The median may still exist.'] : []),
    ],
  };
}

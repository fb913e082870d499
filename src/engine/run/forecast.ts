// What an experiment will take.
import { groupBy } from '../base/groups';
import { valuesOf } from '../case/parameters';
import type { Case, Plan } from '../design/cases';
import { copiedBytes, referenceSeconds, runSeconds, sharesReference, storedBytes, type Forecast } from '../design/cost';
import { isBuiltIn, referenceNeed, runsOf, type Parameters } from '../design/parameters';
import { referenceKey } from './reference';
import { correctionOf, type Correction } from './trial';
import { warningsOf } from './warnings';

/** Sending out, storing and summarising a case, however small. */
const CASE_SECONDS = 1e-3;

/** The statistics of one recorded value, and each run's part in them. */
const [COLUMN_SECONDS, VALUE_SECONDS] = [1.5e-6, 4e-8];

/** Kinds of case that are timed. The others take the formula's word. */
const MOST_TRIALS = 4;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** By formula, of the runs and of the distinct references. */
function secondsOf(cases: Case[]): Correction {
  const shared = cases.filter(({ parameters }) => sharesReference(parameters));
  return {
    run: sum(cases.map(({ parameters }) => runsOf(parameters) * runSeconds(parameters))),
    reference: sum([
      ...new Map(shared.map(({ parameters }) => [referenceKey(parameters), referenceSeconds(parameters)])).values(),
    ]),
  };
}

/** Of one core, by formula alone, which is quick. */
export function roughSeconds(cases: Case[]): number {
  const { run, reference } = secondsOf(cases);
  return run + reference;
}

/** Cases are alike if they differ only in numbers. The dearest of each kind is timed. */
function simulatingSeconds(cases: Case[]): number {
  const kinds = groupBy(cases, ({ parameters }) =>
    JSON.stringify(parameters, (_, value: unknown) => (typeof value === 'number' ? 0 : value)),
  );

  const ranked = [...kinds.values()].map((own) => ({ own, cost: roughSeconds(own) })).sort((a, b) => b.cost - a.cost);
  const tried = ranked.slice(0, MOST_TRIALS).map(({ own }) => {
    const dearest = own.reduce((best, each) => (roughSeconds([each]) > roughSeconds([best]) ? each : best));
    return { formula: secondsOf(own), correction: correctionOf(dearest) };
  });
  const { run, reference } = secondsOf(cases);
  // Kinds that differ in their method share a reference.
  const extra = tried.map(({ formula, correction }) => formula.reference * (correction.reference - 1));
  return (
    run +
    reference +
    sum(tried.map(({ formula, correction }) => formula.run * (correction.run - 1))) +
    Math.max(...extra)
  );
}

export function forecastOf(plan: Plan): Forecast {
  const { cases } = plan;
  const total = (of: (parameters: Parameters) => number): number => sum(cases.map(({ parameters }) => of(parameters)));
  const isJumpy = ({ parameters }: Case): boolean =>
    parameters.reference === 'exact' &&
    referenceNeed(parameters) !== undefined &&
    isBuiltIn(parameters) &&
    parameters.model.kernel.type === 'cutoff';
  return {
    cases: cases.length,
    runs: total(runsOf),
    seconds:
      simulatingSeconds(cases) +
      total((own) => CASE_SECONDS + valuesOf(own) * (COLUMN_SECONDS + runsOf(own) * VALUE_SECONDS)),
    bytes: total((own) => storedBytes(own, runsOf(own))) + copiedBytes(cases),
    warnings: warningsOf(plan),
    ...(cases.some(isJumpy) && {
      doubt: 'The time is hard to tell: an exact reference slows down at every jump of the kernel.',
    }),
  };
}

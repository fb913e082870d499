// Whether one C serves the error bounds for every τ and N. A constant kernel's exact values decide it.
import {
  count,
  exactExpectation,
  isWithheld,
  largest,
  leastConstant,
  measureOf,
  planExperiment,
  rounded,
  valuesAt,
  type Method,
} from '../../engine';
import { isOfBuiltIn, type CaseData } from '../../figures/cases/source';
import {
  LACKS_CONSTANT,
  forEachMethod,
  undecided,
  verdictFrom,
  type Finding,
  type Judged,
  type StudyData,
} from './judging';

const PERIODS = [0.1, 0.01, 0.001, 0.0001];
const SIZES = [16, 64, 1024, 16_384];
const SLOWER = 0.9;

/** How far the runs' mean square error is from its exact value, where that peaks and at the end. */
export function againstExact(cases: CaseData[]): Finding {
  if (!cases.length) return LACKS_CONSTANT;
  let gap = 0;
  for (const data of cases) {
    const exact = isOfBuiltIn(data)
      ? exactExpectation(data.parameters)
      : { withheld: 'the model is not the built-in one' };
    if (isWithheld(exact)) return undecided(`no exact values, because ${exact.withheld}`);
    const { errorVSquared } = exact;
    for (const record of [errorVSquared.indexOf(largest(errorVSquared)), errorVSquared.length - 1]) {
      const squares = valuesAt(data, 'errorV', record).map((value) => value * value);
      const mean = measureOf(squares, 'mean');
      const sem =
        measureOf(
          squares.map((value) => value - mean),
          'rms',
        ) / Math.sqrt(squares.length - 1);
      gap = Math.max(gap, Math.abs(mean - data.start().ssdV * errorVSquared[record]) / sem);
    }
  }
  return {
    text: `runs with a constant kernel are within ${rounded(gap, 2)} standard errors of the exact errors`,
    verdict: verdictFrom(gap <= 4, gap),
  };
}

/** At `share` of the stated rates. */
export function constantNeeded(method: Method, share: number): Finding {
  const [{ parameters }] = planExperiment({ method }).cases;
  const needed = PERIODS.map((tau) =>
    Math.max(...SIZES.map((particles) => leastConstant({ ...parameters, particles, tau }, share))),
  );
  return {
    text: needed.map((value) => rounded(value, 2)).join(', '),
    verdict: verdictFrom(needed[needed.length - 1] < 1.1 * needed[needed.length - 2], ...needed),
  };
}

export function oneConstant(study: StudyData): Judged {
  const stated = forEachMethod((method) => constantNeeded(method, 1));
  const slower = forEachMethod((method) => constantNeeded(method, SLOWER));
  const check = againstExact(study('constant'));
  return {
    claim: 'One C serves the error bounds for every τ and N, at the stated rates',
    expected: `For a constant kernel, the exact flow and p = 2, the least C/ssdV(0) that serves N from ${SIZES[0]} to ${count(SIZES[SIZES.length - 1])} and all t rises by less than 10% from τ = 0.001 to 0.0001. Runs must confirm the exact values`,
    measured: [
      `C/ssdV(0) at τ = ${PERIODS.join(', ')}, for ${stated.measured}`,
      ...(stated.verdict === 'fails'
        ? ['The squared error goes as τ·t·e^(−2at), and the bounds lack the factor t']
        : []),
      `At ${SLOWER} of the rates, for ${slower.measured}`,
      ...(slower.verdict === 'holds'
        ? ['So one C serves a slower rate, and the order ½ and the uniformity in time stand']
        : []),
      `As a check, ${check.text}`,
    ].join('. '),
    verdict: check.verdict === 'holds' ? stated.verdict : 'inconclusive',
  };
}

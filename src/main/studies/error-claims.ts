// The claims about the error: how it scales, and what it is made of.
import {
  curveOf,
  factorOf,
  fitOrder,
  levelOf,
  orderOf,
  orderText,
  rounded,
  timesOf,
  type Parameters,
} from '../../engine';
import type { CaseData } from '../../figures/cases/source';
import { againstExact } from './constant-claim';
import {
  BATCHED,
  allOf,
  casesOfMethod,
  forEachMethod,
  inTheEnd,
  percent,
  undecided,
  verdictFrom,
  type Judged,
  type StudyData,
} from './judging';

/** Curves have collapsed while the highest is at most this many times the lowest. */
const COLLAPSED = 1.2;

const peakOf = (data: CaseData): number => levelOf(data, 'errorV', 'rms', 'max').value;
const spreadOf = (values: number[]): number => Math.max(...values) / Math.min(...values);

/** The paper says "along time". This is the longest stretch of the shared times for which its medians collapse. */
function spanText(cases: CaseData[], divisor: (parameters: Parameters) => number): string {
  const curves = cases.map((data) => {
    const median = curveOf(data, 'errorV', 'median');
    return new Map(timesOf(data.parameters).map((t, k) => [t, median[k] / Math.sqrt(divisor(data.parameters))]));
  });
  const times = [...curves[0].keys()].filter((t) => t > 0 && curves.every((curve) => curve.has(t)));
  const spreads = times.map((t) => spreadOf(curves.map((curve) => curve.get(t) as number)));
  let [first, last] = [0, -1];
  for (let k = 0, from = 0; k < times.length; k++) {
    if (!(spreads[k] <= COLLAPSED)) from = k + 1;
    else if (k - from > last - first) [first, last] = [from, k];
  }
  const span = last < 0 ? 'at no time' : `from t = ${times[first]} to ${times[last]}`;
  return `the scaled medians are within ${COLLAPSED} times ${span}, and ${rounded(spreads[spreads.length - 1])} times apart at t = ${times.at(-1)}`;
}

export function collapse(study: StudyData): Judged {
  return {
    claim: 'Peak errors collapse over p when divided by √F',
    expected: `The largest peak of the root mean square errorV/√F is at most ${COLLAPSED} times the smallest`,
    ...forEachMethod((method) => {
      const cases = casesOfMethod(study('batchSize'), method).filter(({ parameters }) => factorOf(parameters) > 0);
      if (cases.length < 2) return undecided('F needs p to divide N, and fewer than two batch sizes do');
      const scaled = spreadOf(cases.map((data) => peakOf(data) / Math.sqrt(factorOf(data.parameters))));
      return {
        text: `${rounded(scaled)} times, against ${rounded(spreadOf(cases.map(peakOf)))} undivided; ${spanText(cases, factorOf)}`,
        verdict: verdictFrom(scaled <= COLLAPSED, scaled),
      };
    }),
  };
}

export function order(study: StudyData): Judged {
  return {
    claim: "The peak error's order in τ is ½",
    expected: 'The fitted order of the peak root mean square errorV is from 0.4 to 0.6',
    ...forEachMethod((method) => {
      const cases = casesOfMethod(study('period'), method);
      const fitted = orderOf(
        cases.map(({ parameters }) => parameters.tau),
        cases.map((data) => levelOf(data, 'errorV', 'rms', 'max')),
        'rms',
      );
      return {
        text: `${orderText(fitted)}; ${spanText(cases, ({ tau }) => tau)}`,
        verdict: verdictFrom(Math.abs(fitted.slope - 0.5) <= 0.1, fitted.slope),
      };
    }),
  };
}

export function uniformity(study: StudyData): Judged {
  return {
    claim: 'The error stays bounded as N grows, and decays in time',
    expected:
      'The peak error over √ssdV(0) has an order in N of at most 0.1, and every error ends below a tenth of its peak. With a constant kernel it is within 4 standard errors of its exact value, which is bounded in N',
    ...forEachMethod((method) => {
      const cases = casesOfMethod(study('particles'), method);
      // Each N has its own initial state, and the error is proportional to its spread.
      const { slope } = fitOrder(
        cases.map(({ parameters }) => parameters.particles),
        cases.map((data) => peakOf(data) / Math.sqrt(data.start().ssdV)),
      );
      const left = Math.max(...cases.map((data) => levelOf(data, 'errorV', 'rms', 'end').value / peakOf(data)));
      return allOf([
        { text: `order ${slope.toFixed(3)} in N`, verdict: verdictFrom(slope <= 0.1, slope) },
        inTheEnd(
          { text: `${percent(left)} of the peak is left at the end`, verdict: verdictFrom(left < 0.1, left) },
          casesOfMethod(study('flocking'), 'full')[0],
        ),
        againstExact(casesOfMethod(study('constant'), method)),
      ]);
    }),
  };
}

export function clocks(study: StudyData): Judged {
  const [[partition], [replaced]] = BATCHED.map((method) => casesOfMethod(study('clocks'), method));
  const record = timesOf(replaced.parameters).indexOf(levelOf(replaced, 'errorV', 'rms', 'max').t);
  const at = (data: CaseData, observable: string, measure: 'mean' | 'sem' | 'rms'): number =>
    curveOf(data, observable, measure)[record];
  const gap =
    (at(replaced, 'errorV', 'mean') - at(partition, 'errorV', 'mean')) /
    Math.hypot(at(replaced, 'errorV', 'sem'), at(partition, 'errorV', 'sem'));
  const share =
    at(replaced, 'clockErrorV', 'rms') ** 2 /
    (at(replaced, 'errorV', 'rms') ** 2 - at(partition, 'errorV', 'rms') ** 2);
  return {
    claim:
      "RBM-r's error exceeds RBM-1's, as the paper says, and clockErrorV accounts for the excess, which is our claim and not the paper's",
    measured: `At RBM-r's peak its error is ${rounded(at(replaced, 'errorV', 'rms') / at(partition, 'errorV', 'rms'))} times RBM-1's (${rounded(gap, 2)} standard errors apart), and clockErrorV² is ${rounded(share)} times the excess in errorV²`,
    expected: 'More than 4 standard errors apart, and clockErrorV² is 0.75 to 1.25 times the excess in mean square',
    verdict: verdictFrom(gap > 4 && Math.abs(share - 1) <= 0.25, gap, share),
  };
}

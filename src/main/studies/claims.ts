// The paper's claims, each judged from the runs. A comparison with NaN is false, so nothing holds by
// default.
import type { Claim } from '../../contract/studies';
import {
  METHODS,
  constantsOf,
  count,
  curveOf,
  factorOf,
  fitOrder,
  flockingBound,
  isWithheld,
  largest,
  levelOf,
  measuredRate,
  observableIn,
  orderOf,
  orderText,
  rounded,
  timesOf,
  type Method,
} from '../../engine';
import { isOfBuiltIn, type CaseData } from '../../figures/cases/source';
import type { Part } from './study';

export type StudyData = (part: Part) => CaseData[];

const BATCHED = ['rbm-1', 'rbm-r'] as const;

/** What float64 can lose over a run, relative to the velocities. */
const ROUNDING = 1e-12;

const of = (cases: CaseData[], method: Method): CaseData[] =>
  cases.filter(({ parameters }) => parameters.method === method);
const batched = (cases: CaseData[]): CaseData[] => BATCHED.flatMap((method) => of(cases, method));
const peakOf = (data: CaseData): number => levelOf(data, 'errorV', 'rms', 'max').value;
const percent = (fraction: number): string => `${rounded(100 * fraction, 2)}%`;

function forEachMethod(judge: (method: Method) => { text: string; holds: boolean }): Pick<Claim, 'measured' | 'holds'> {
  const verdicts = BATCHED.map(judge);
  return {
    measured: verdicts.map(({ text }, k) => `${METHODS[BATCHED[k]].label}: ${text}`).join('. '),
    holds: verdicts.every(({ holds }) => holds),
  };
}

function momentum(study: StudyData): Claim {
  const speed = Math.sqrt(2 * curveOf(study('flocking')[0], 'energy', 'max')[0]);
  const drift = (cases: CaseData[]): number =>
    Math.max(...cases.map((data) => largest(curveOf(data, 'momentumDrift', 'max')))) / speed;
  const [kept, lost] = [drift(batched(study('flocking'))), drift(of(study('single'), 'mc'))];
  return {
    claim: 'Momentum is conserved by RBM-1 and RBM-r, and drifts under MC',
    measured: `Largest drift over the initial speed: ${rounded(kept, 2)} under RBM-1 and RBM-r, ${rounded(lost, 2)} under MC`,
    expected: 'At most 1e-12 in every run of RBM-1 and RBM-r, and above 1e-6 under MC',
    holds: kept <= ROUNDING && lost > 1e-6,
  };
}

function monotony(study: StudyData): Claim {
  const [energy, diameter] = ['energy', 'diameterV'].map((observable) => {
    let rise = -Infinity;
    for (const data of study('flocking')) {
      for (const { series } of data.series(Infinity)) {
        const own = observableIn(data.parameters, series, observable);
        for (let k = 1; k < own.length; k++) rise = Math.max(rise, (own[k] - own[k - 1]) / own[0]);
      }
    }
    return rise;
  });
  return {
    claim: 'Energy and the velocity diameter never rise',
    measured: `Largest change in one period of any run, over the initial value: energy ${rounded(energy, 2)}, diameter ${rounded(diameter, 2)}`,
    expected: 'No rise above 1e-12',
    holds: energy <= ROUNDING && diameter <= ROUNDING,
  };
}

function flocking(study: StudyData): Claim {
  return {
    claim: 'Mean ssdV stays under the bounds of Theorems 1 and 2, and ssdX levels off',
    expected:
      'For t > 0, mean ssdV less three standard errors is at most the bound. Over the last tenth of the time, mean ssdX changes by less than 1%',
    ...forEachMethod((method) => {
      let [ratio, change] = [0, 0];
      for (const data of of(study('flocking'), method)) {
        if (!isOfBuiltIn(data)) return { text: 'no bound, because the model is not the built-in one', holds: false };
        const constants = constantsOf(data.parameters, () => data.widest().diameterX);
        if (isWithheld(constants)) return { text: `no bound, because ${constants.withheld}`, holds: false };
        const [mean, sem, spread] = [
          curveOf(data, 'ssdV', 'mean'),
          curveOf(data, 'ssdV', 'sem'),
          curveOf(data, 'ssdX', 'mean'),
        ];
        const { values } = flockingBound(data, constants);
        // A flock that has aligned to rounding can fall no further, however low the bound goes.
        for (let k = 1; k < mean.length; k++)
          ratio = Math.max(ratio, (mean[k] - 3 * sem[k]) / Math.max(values[k], ROUNDING ** 2 * mean[0]));
        change = Math.max(
          change,
          Math.abs(spread[spread.length - 1] / spread[Math.floor(0.9 * (spread.length - 1))] - 1),
        );
      }
      return {
        text: `ssdV reaches ${rounded(ratio)} of the bound, and ssdX changes by ${percent(change)}`,
        holds: ratio <= 1 && change < 0.01,
      };
    }),
  };
}

function rates(study: StudyData): Claim {
  return {
    claim: "The methods' flocking rates approach the full system's as τ shrinks",
    expected: "The relative gap to the full system's rate at least halves from the longest τ to the shortest",
    ...forEachMethod((method) => {
      const cases = of(study('flocking'), method).sort((a, b) => b.parameters.tau - a.parameters.tau);
      const gaps = cases.map((data) => {
        const full = of(study('flocking'), 'full').find(({ parameters }) => parameters.tau === data.parameters.tau);
        return full ? Math.abs(measuredRate(data) / measuredRate(full) - 1) : NaN;
      });
      return {
        text: gaps.map((gap, k) => `${percent(gap)} at τ = ${cases[k].parameters.tau}`).join(', '),
        holds: gaps[gaps.length - 1] <= gaps[0] / 2,
      };
    }),
  };
}

function collapse(study: StudyData): Claim {
  const spreadOf = (values: number[]): number => Math.max(...values) / Math.min(...values);
  return {
    claim: 'Peak errors collapse over p when divided by √F',
    expected: 'The largest peak of the root mean square errorV/√F is at most 1.2 times the smallest',
    ...forEachMethod((method) => {
      const cases = of(study('batchSize'), method);
      const scaled = spreadOf(cases.map((data) => peakOf(data) / Math.sqrt(factorOf(data.parameters))));
      return {
        text: `${rounded(scaled)} times, against ${rounded(spreadOf(cases.map(peakOf)))} undivided`,
        holds: scaled <= 1.2,
      };
    }),
  };
}

function order(study: StudyData): Claim {
  return {
    claim: "The peak error's order in τ is ½",
    expected: 'The fitted order of the peak root mean square errorV is from 0.4 to 0.6',
    ...forEachMethod((method) => {
      const cases = of(study('period'), method);
      const fitted = orderOf(
        cases.map(({ parameters }) => parameters.tau),
        cases.map((data) => levelOf(data, 'errorV', 'rms', 'max')),
        'rms',
      );
      return { text: orderText(fitted), holds: Math.abs(fitted.slope - 0.5) <= 0.1 };
    }),
  };
}

function uniformity(study: StudyData): Claim {
  return {
    claim: 'The error stays bounded as N grows, and decays in time',
    expected:
      'The peak error over √ssdV(0) has an order in N of at most 0.1, and every error ends below a tenth of its peak',
    ...forEachMethod((method) => {
      const cases = of(study('particles'), method);
      // Each N has its own initial state, and the error is proportional to its spread.
      const { slope } = fitOrder(
        cases.map(({ parameters }) => parameters.particles),
        cases.map((data) => peakOf(data) / Math.sqrt(data.start().ssdV)),
      );
      const left = Math.max(...cases.map((data) => levelOf(data, 'errorV', 'rms', 'end').value / peakOf(data)));
      return {
        text: `order ${slope.toFixed(3)} in N, and ${percent(left)} of the peak is left at the end`,
        holds: slope <= 0.1 && left < 0.1,
      };
    }),
  };
}

function clocks(study: StudyData): Claim {
  const [[partition], [replaced]] = BATCHED.map((method) => of(study('clocks'), method));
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
    claim: "RBM-r's error exceeds RBM-1's, and clockErrorV accounts for the excess",
    measured: `At RBM-r's peak its error is ${rounded(at(replaced, 'errorV', 'rms') / at(partition, 'errorV', 'rms'))} times RBM-1's (${rounded(gap, 2)} standard errors apart), and clockErrorV² is ${rounded(share)} times the excess in errorV²`,
    expected: 'More than 4 standard errors apart, and clockErrorV² is 0.75 to 1.25 times the excess in mean square',
    holds: gap > 4 && Math.abs(share - 1) <= 0.25,
  };
}

export function judgeStudy(source: StudyData): Claim[] {
  const read = new Map<Part, CaseData[]>();
  return [momentum, monotony, flocking, rates, collapse, order, uniformity, clocks].map((judge) => {
    const used = new Set<CaseData>();
    const claim = judge((part) => {
      const cases = read.get(part) ?? source(part);
      read.set(part, cases);
      for (const data of cases) used.add(data);
      return cases;
    });
    // Statistics leave out the runs that diverged, which must not make a claim look true.
    const failed = [...used].reduce((sum, data) => sum + data.failed, 0);
    const measured = failed ? `${claim.measured}. ${count(failed)} of its runs diverged` : claim.measured;
    return { claim: claim.claim, measured, expected: claim.expected, holds: claim.holds && !failed };
  });
}

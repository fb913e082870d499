// The claims about what is conserved, and how the flock aligns.
import {
  constantsOf,
  curveOf,
  flockingBound,
  guaranteedRate,
  isWithheld,
  largest,
  measuredRate,
  observableIn,
  rounded,
} from '../../engine';
import { isOfBuiltIn, type CaseData } from '../../figures/cases/source';
import {
  BATCHED,
  LACKS_CONSTANT,
  ROUNDING,
  allOf,
  casesOfMethod,
  forEachMethod,
  inTheEnd,
  percent,
  undecided,
  verdictFrom,
  type Finding,
  type Judged,
  type StudyData,
} from './judging';

export function momentum(study: StudyData): Judged {
  const speed = Math.sqrt(2 * curveOf(study('flocking')[0], 'energy', 'max')[0]);
  const drift = (cases: CaseData[]): number =>
    Math.max(...cases.map((data) => largest(curveOf(data, 'momentumDrift', 'max')))) / speed;
  const [kept, lost] = [
    drift(BATCHED.flatMap((method) => casesOfMethod(study('flocking'), method))),
    drift(casesOfMethod(study('single'), 'mc')),
  ];
  return {
    claim: 'Momentum is conserved by RBM-1 and RBM-r, and drifts under MC',
    measured: `Largest drift over the initial speed: ${rounded(kept, 2)} under RBM-1 and RBM-r, ${rounded(lost, 2)} under MC`,
    expected: 'At most 1e-12 in every run of RBM-1 and RBM-r, and above 1e-6 under MC',
    verdict: verdictFrom(kept <= ROUNDING && lost > 1e-6, kept, lost),
  };
}

export function monotony(study: StudyData): Judged {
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
    measured: `Largest change between two records of any run, over the initial value: energy ${rounded(energy, 2)}, diameter ${rounded(diameter, 2)}`,
    expected: 'No rise above 1e-12',
    verdict: verdictFrom(energy <= ROUNDING && diameter <= ROUNDING, energy, diameter),
  };
}

/** `kernel` names the cases. */
function underBounds(cases: CaseData[], kernel: string): Finding {
  let [ratio, margin] = [0, Infinity];
  for (const data of cases) {
    if (!isOfBuiltIn(data)) return undecided('no bound, because the model is not the built-in one');
    const constants = constantsOf(data.parameters, () => data.widest().diameterX);
    if (isWithheld(constants)) return undecided(`no bound, because ${constants.withheld}`);
    const [mean, sem] = [curveOf(data, 'ssdV', 'mean'), curveOf(data, 'ssdV', 'sem')];
    const { values } = flockingBound(data, constants);
    // A flock that has aligned to rounding can fall no further, however low the bound goes.
    for (let k = 1; k < mean.length; k++)
      ratio = Math.max(ratio, (mean[k] - 3 * sem[k]) / Math.max(values[k], ROUNDING ** 2 * mean[0]));
    margin = Math.min(margin, measuredRate(data) / guaranteedRate(data.parameters, constants));
  }
  return {
    text: `${kernel}ssdV ${ratio <= 1 ? 'stays under' : `reaches ${rounded(ratio)} times`} the bound, and decays at ${rounded(margin)} times its rate or more`,
    verdict: verdictFrom(ratio <= 1, ratio),
  };
}

function levelling(cases: CaseData[]): Finding {
  const change = Math.max(
    ...cases.map((data) => {
      const spread = curveOf(data, 'ssdX', 'mean');
      return Math.abs(spread[spread.length - 1] / spread[Math.floor(0.9 * (spread.length - 1))] - 1);
    }),
  );
  return { text: `ssdX changes by ${percent(change)}`, verdict: verdictFrom(change < 0.01, change) };
}

export function flocking(study: StudyData): Judged {
  return {
    claim: 'Mean ssdV stays under the bounds of Theorems 1 and 2, and ssdX levels off',
    expected:
      "For t > 0, mean ssdV less three standard errors is at most the bound, with the study's kernel and with a constant one, where the bound is tight. Over the last tenth of the time, mean ssdX changes by less than 1%",
    ...forEachMethod((method) => {
      const [own, constant] = (['flocking', 'constant'] as const).map((part) => casesOfMethod(study(part), method));
      return allOf([
        underBounds(own, ''),
        constant.length ? underBounds(constant, 'with a constant kernel ') : LACKS_CONSTANT,
        inTheEnd(levelling(own), casesOfMethod(study('flocking'), 'full')[0]),
      ]);
    }),
  };
}

export function rates(study: StudyData): Judged {
  return {
    claim: "The methods' flocking rates approach the full system's as τ shrinks",
    expected: "The relative gap to the full system's rate at least halves from the longest τ to the shortest",
    ...forEachMethod((method) => {
      const cases = casesOfMethod(study('flocking'), method).sort((a, b) => b.parameters.tau - a.parameters.tau);
      const gaps = cases.map((data) => {
        const full = casesOfMethod(study('flocking'), 'full').find(
          ({ parameters }) => parameters.tau === data.parameters.tau,
        );
        return full ? Math.abs(measuredRate(data) / measuredRate(full) - 1) : NaN;
      });
      return {
        text: gaps.map((gap, k) => `${percent(gap)} at τ = ${cases[k].parameters.tau}`).join(', '),
        verdict: verdictFrom(gaps[gaps.length - 1] <= gaps[0] / 2, ...gaps),
      };
    }),
  };
}

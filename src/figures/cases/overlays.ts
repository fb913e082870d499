// Theory drawn over a time series, or the reason why it is withheld.
import {
  conditionText,
  constantsOf,
  errorBound,
  exactExpectation,
  flockingBound,
  flockingCondition,
  guaranteedRate,
  haBound,
  isFull,
  isWithheld,
  measuredRate,
  plural,
  rounded,
  timesOf,
  type Bound,
  type Constants,
  type Measure,
  type Withheld,
} from '../../engine';
import { INK, type Layer } from '../marks/figure';
import { isOfBuiltIn, type CaseData, type Drawing, type FlockData } from './source';
import { spareDashes, type Styling } from './styles';

export const THEORIES = {
  flocking: 'Flocking bound (Theorems 1, 2)',
  error: 'Error bound (Theorem 3, remark)',
  ha: 'Bound of Ha et al.',
  exact: 'Exact expectation',
};

type Theory = keyof typeof THEORIES;

interface Shown {
  observable: string;
  measure: Measure;
  divisor(data: CaseData): number;
  styling: Styling;
}

function constantsText(data: FlockData, { psi0, afterTheFact, c1, c2, c3 }: Constants): string {
  const origin = afterTheFact
    ? `found after the fact, at the largest diameterX in ${plural(data.widest().runs, 'run')}`
    : "the kernel's own lower bound";
  return `ψ₀ = ${rounded(psi0)} (${origin})${isFull(data.parameters) ? '' : `, C₁ = ${rounded(c1)}, C₂ = ${rounded(c2)}, C₃ = ${rounded(c3)}`}`;
}

function exactCurve(data: FlockData, observable: string): Bound | Withheld {
  const expectation = exactExpectation(data.parameters);
  if (isWithheld(expectation)) return expectation;
  const start = data.start().ssdV;
  if (observable === 'ssdV') return { name: 'Exact mean', values: expectation.ssdV.map((factor) => start * factor) };
  return {
    name: 'Exact root mean square',
    values: expectation.errorVSquared.map((factor) => Math.sqrt(start * factor)),
  };
}

function curveFor(theory: Theory, data: CaseData, observable: string): (Bound & { note?: string }) | Withheld {
  if (!isOfBuiltIn(data))
    return { withheld: 'it is about the built-in Cucker-Smale model, and this one was typed as equations' };
  const suited = { flocking: ['ssdV'], error: ['errorV'], ha: ['errorV'], exact: ['ssdV', 'errorV'] }[theory];
  if (!suited.includes(observable)) return { withheld: `it is about ${suited.join(' and ')}, not ${observable}` };
  if (theory === 'exact') return exactCurve(data, observable);
  const constants = constantsOf(data.parameters, () => data.widest().diameterX);
  if (isWithheld(constants)) return constants;
  const text = constantsText(data, constants);
  if (theory === 'flocking') {
    const { diameterX, diameterV } = data.start();
    return {
      ...flockingBound(data, constants),
      note: `${text}. ssdV decays at the rate ${rounded(measuredRate(data))}; guaranteed: ${rounded(guaranteedRate(data.parameters, constants))}. ${conditionText(flockingCondition(data.parameters, diameterX, diameterV))}`,
    };
  }
  const bound = (theory === 'ha' ? haBound : errorBound)(data, constants);
  return isWithheld(bound)
    ? bound
    : { ...bound, note: `${text}. ${bound.name}: fitted C = ${rounded(bound.fitted ?? NaN)}` };
}

export function overlaysOf(
  cases: CaseData[],
  theories: Theory[],
  { observable, measure, divisor, styling }: Shown,
): Pick<Drawing, 'layers' | 'legend' | 'notes'> {
  const layers: Layer[] = [];
  const legend = new Map<string, Drawing['legend'][number]>();
  const notes: string[] = [];
  const dashes = spareDashes(cases, styling);
  for (const theory of new Set(theories)) {
    const drawn = layers.length;
    const withheld = new Map<string, string[]>();
    for (const data of cases) {
      const { color, label, keys, facet } = styling.of(data);
      const curve = curveFor(theory, data, observable);
      if (isWithheld(curve)) {
        withheld.set(curve.withheld, [...(withheld.get(curve.withheld) ?? []), label]);
        continue;
      }
      const key = curve.fitted === undefined ? curve.name : `${curve.name}, C fitted`;
      const style = { color, dash: dashes[0], width: 0.6 };
      layers.push({
        ...style,
        type: 'guide',
        facet,
        label: `${label}, ${key}`,
        keys: [...keys, key],
        x: timesOf(data.parameters),
        y: curve.values.map((value) => value / divisor(data)),
      });
      legend.set(key, { ...style, key, color: legend.has(key) && legend.get(key)?.color !== color ? INK : color });
      if (curve.note) notes.push(`${label}: ${curve.note}.`);
    }
    if (layers.length > drawn) dashes.shift();
    for (const [reason, labels] of withheld)
      notes.push(
        `${THEORIES[theory]} is withheld${labels.length < cases.length ? ` for ${labels.join('; ')}` : ''}: ${reason}.`,
      );
  }
  const bounded = observable === 'errorV' ? 'rms' : 'mean';
  if (layers.length && measure !== bounded)
    notes.push(
      `The theory is about the ${bounded === 'rms' ? 'root mean square' : 'mean'}, which these lines are not.`,
    );
  return { layers, legend: [...legend.values()], notes };
}

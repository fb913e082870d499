// Theory drawn over a time series, or the reason why it is withheld.
import {
  conditionText,
  constantsOf,
  diameterBounds,
  errorShape,
  exactExpectation,
  flockingBound,
  flockingCondition,
  guaranteedRate,
  haShape,
  isCentred,
  isFull,
  isWithheld,
  largest,
  measuredRate,
  methodOf,
  neededConstant,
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
import type { Styling } from './styles';

export const THEORIES = {
  flocking: 'Flocking bound (Theorems 1, 2)',
  error: 'Error bound (Theorem 3, remark)',
  sharp: 'Error bound with the sharper C₁',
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

type Curve = Bound & {
  note?: string;
  /** The C that the case alone needs, where `values` are for C = 1. */
  needs?: number;
};

const SUITED: Record<Theory, string[]> = {
  flocking: ['ssdV', 'diameterV', 'diameterX'],
  error: ['errorV'],
  sharp: ['errorV'],
  ha: ['errorV'],
  exact: ['ssdV', 'errorV'],
};

function diameterCurve(data: FlockData, observable: 'diameterV' | 'diameterX'): Curve | Withheld {
  const bounds = diameterBounds(data.parameters, data.start());
  if (isWithheld(bounds)) return bounds;
  return {
    name: observable === 'diameterX' ? 'Flocking condition, x∞' : 'Flocking condition',
    values: bounds[observable],
    note: `diameterX stays below x∞ = ${rounded(bounds.reach)}, and diameterV decays at least at the rate ${rounded(bounds.rate)}`,
  };
}

function errorCurve(theory: Theory, data: FlockData, constants: Constants): Curve | Withheld {
  const { parameters } = data;
  const shape =
    theory === 'ha' ? haShape(parameters, constants) : errorShape(parameters, constants, theory === 'sharp');
  if (isWithheld(shape)) return shape;
  if (methodOf(parameters).sequential && parameters.batchSize < parameters.particles && !isCentred(data.start()))
    return {
      withheld: `it assumes a mean velocity of 0, and this one has size ${rounded(data.start().meanSpeed)}. Set initial.centre`,
    };
  const needs = neededConstant(data, shape);
  return {
    name: shape.name,
    values: timesOf(parameters).map((t) => Math.exp(shape.log(t) / 2)),
    needs,
    note: `${constantsText(data, constants)}. ${shape.name}: alone it needs C = ${rounded(needs)}`,
  };
}

function curveFor(theory: Theory, data: CaseData, observable: string): Curve | Withheld {
  if (!isOfBuiltIn(data))
    return { withheld: 'it is about the built-in Cucker-Smale model, and this one was typed as equations' };
  if (!SUITED[theory].includes(observable))
    return { withheld: `it is about ${SUITED[theory].join(' and ')}, not ${observable}` };
  if (theory === 'exact') return exactCurve(data, observable);
  if (observable === 'diameterV' || observable === 'diameterX') return diameterCurve(data, observable);
  const constants = constantsOf(data.parameters, () => data.widest().diameterX);
  if (isWithheld(constants)) return constants;
  if (theory !== 'flocking') return errorCurve(theory, data, constants);
  const { diameterX, diameterV } = data.start();
  return {
    ...flockingBound(data, constants),
    note: `${constantsText(data, constants)}. ssdV decays at the rate ${rounded(measuredRate(data))}; guaranteed: ${rounded(guaranteedRate(data.parameters, constants))}. ${conditionText(flockingCondition(data.parameters, diameterX, diameterV))}`,
  };
}

/** A C for each case could not fail, so each theorem gets one: the smallest that serves all its cases. */
function sharedConstants(curves: (Curve | Withheld)[]): Map<string, { constant: number; cases: number }> {
  const open = curves.flatMap((curve) => (isWithheld(curve) || curve.needs === undefined ? [] : [curve]));
  return new Map(
    Array.from(
      Map.groupBy(open, ({ name }) => name),
      ([name, own]) => [name, { constant: largest(own.map(({ needs = NaN }) => needs)), cases: own.length }],
    ),
  );
}

export function overlaysOf(
  cases: CaseData[],
  theories: Theory[],
  { observable, measure, divisor, styling }: Shown,
): Pick<Drawing, 'layers' | 'legend' | 'notes'> {
  const layers: Layer[] = [];
  const legend = new Map<string, Drawing['legend'][number]>();
  const notes: string[] = [];

  for (const theory of new Set(theories)) {
    const withheld = new Map<string, string[]>();
    const curves = cases.map((data) => curveFor(theory, data, observable));
    const shared = sharedConstants(curves);
    for (const [name, { constant, cases: served }] of shared)
      notes.push(`${name}: fitted C = ${rounded(constant)}${served > 1 ? `, one for all ${served} cases` : ''}.`);
    for (const [k, data] of cases.entries()) {
      const { color, label, keys, facet } = styling.of(data);
      const curve = curves[k];
      if (isWithheld(curve)) {
        withheld.set(curve.withheld, [...(withheld.get(curve.withheld) ?? []), label]);
        continue;
      }
      const scale = Math.sqrt(shared.get(curve.name)?.constant ?? 1) / divisor(data);
      const key = curve.needs === undefined ? curve.name : `${curve.name}, C fitted`;
      const style = { color, dash: styling.spareDash(key), width: 0.6 };
      layers.push({
        ...style,
        type: 'guide',
        facet,
        label: `${label}, ${key}`,
        keys: [...keys, key],
        x: timesOf(data.parameters),
        y: curve.values.map((value) => scale * value),
      });
      legend.set(key, { ...style, key, color: legend.has(key) && legend.get(key)?.color !== color ? INK : color });
      if (curve.note) notes.push(`${label}: ${curve.note}.`);
    }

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

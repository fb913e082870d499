// A known answer beside the measured one: a formula, or points from elsewhere.
import * as z from 'zod';
import { counting, numberFrom, parseCurve, quote, refuse, wordsOf } from '../../engine';
import { INK, type Layer } from '../marks/figure';
import { option } from './controls';
import { curveOption } from './options';
import type { Parts } from './points';
import type { CaseData } from './source';
import type { Styling } from './styles';

export const knownOptions = z.object({
  curve: curveOption('Formula', 'what is across', 'a formula to draw beside the data, in t or x'),
  /** Pairs of x and y. */
  points: option(z.array(z.array(z.number()).min(2).max(2)).max(1000).default([]), {
    ...{ input: 'points', label: 'Points', unset: 'as in 1:0.5, 2:0.3' },
    help: 'values to draw beside the data, as in 1:0.5,2:0.3',
  }),
});

const CURVE_STEPS = 300;
const POINTS = { key: 'Given points', color: INK, marker: 'diamond', width: 0 } as const;

export function stepsBetween(from: number, to: number, isLog: boolean): number[] {
  return counting(CURVE_STEPS + 1).map((k) =>
    isLog ? from * (to / from) ** (k / CURVE_STEPS) : from + ((to - from) * k) / CURVE_STEPS,
  );
}

/** Cases that share one line, and where along the axis it is drawn. */
export interface Stretch {
  cases: CaseData[];
  x: number[];
}

/** `names` are those of the axis across. Each stretch gives the formula its own parameters. */
export function knownParts(
  { curve, points = [] }: Partial<z.output<typeof knownOptions>>,
  names: string[],
  stretches: Stretch[],
  styling: Styling,
): Parts {
  const parts: Parts = { layers: [], legend: [], notes: [] };
  if (curve !== undefined) {
    const style = { color: INK, dash: styling.spareDash(curve), width: 0.8 };
    const lines = stretches.map(({ cases, x }): Layer => {
      const { at } = parseCurve(
        curve,
        [names],
        cases.map(({ parameters }) => parameters),
      );
      const { facet } = styling.of(cases[0]);
      return { ...style, type: 'guide', label: curve, keys: [curve], facet, x, y: x.map((value) => at(value, NaN)) };
    });
    parts.layers.push(...new Map(lines.map((line) => [JSON.stringify(line), line])).values());
    parts.legend.push({ ...style, key: curve });
  }
  if (points.length) {
    const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
    parts.layers.push({ ...POINTS, type: 'markers', label: POINTS.key, keys: [POINTS.key], x, y });
    parts.legend.push(POINTS);
  }
  return parts;
}

export function pointsIn(text: string): number[][] {
  const read = wordsOf(text).map((pair) => pair.split(':').map(numberFrom));
  return read.every((pair) => pair.length === 2 && !pair.includes(NaN))
    ? read
    : refuse('points', `${quote(text)} is not a list of points. Write x:y for each, as in 1:0.5,2:0.3.`);
}

// A colour scale for some numbers.
import { plural } from '../../engine';
import { axisFor } from '../marks/axes';
import { colorScale, type ColorScale } from '../marks/color-bar';
import type { Axis } from '../marks/figure';
import type { ColorOptions } from './options';

export const NO_COLOR = '#b8b8b8';

/** Numbers that span this many decades get a log scale. */
const DECADES = 3;

export function colorAxis(lists: number[][], label: string, spec: ColorOptions): Axis {
  const wish = { field: 'colorRange', label: spec.colorLabel ?? label, tight: true } as const;
  const plain = axisFor(lists, { ...wish, log: false });
  const log = spec.colorScale ? spec.colorScale === 'log' : plain.min > 0 && plain.max / plain.min >= 10 ** DECADES;
  return axisFor(lists, { ...wish, log, range: spec.colorRange });
}

export function beyondNotes(beyond: number): string[] {
  const verb = beyond > 1 ? 'have' : 'has';
  return beyond ? [`${plural(beyond, 'value')} beyond the colour bar ${verb} the colour of its end.`] : [];
}

export function colorsOf(lists: number[][], label: string, spec: ColorOptions): ColorScale & { notes: string[] } {
  const axis = colorAxis(lists, label, spec);
  const beyond = lists
    .flat()
    .filter((value) => Number.isFinite(value) && (value < axis.min || value > axis.max)).length;
  const { bar, colorOf } = colorScale(axis);
  return {
    bar,
    colorOf: (value) => (Number.isFinite(value) ? colorOf(Math.max(axis.min, value)) : NO_COLOR),
    notes: beyondNotes(beyond),
  };
}

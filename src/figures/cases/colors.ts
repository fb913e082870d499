// A colour scale for some numbers.
import { plural } from '../../engine';
import { axisFor } from '../marks/axes';
import { colorScale, type ColorScale } from '../marks/color-bar';
import type { ColorOptions } from './options';

export const NO_COLOR = '#b8b8b8';

/** So many of the largest clusters get a colour each. */
export const CLUSTER_COLORS = 6;

/** Numbers that span this many decades get a log scale. */
const DECADES = 3;

export function colorsOf(lists: number[][], label: string, spec: ColorOptions): ColorScale & { notes: string[] } {
  const wish = { field: 'colorRange', label: spec.colorLabel ?? label, tight: true } as const;
  const plain = axisFor(lists, { ...wish, log: false });
  const log = spec.colorScale ? spec.colorScale === 'log' : plain.min > 0 && plain.max / plain.min >= 10 ** DECADES;
  const axis = axisFor(lists, { ...wish, log, range: spec.colorRange });
  const beyond = lists
    .flat()
    .filter((value) => Number.isFinite(value) && (value < axis.min || value > axis.max)).length;
  const { bar, colorOf } = colorScale(axis);
  return {
    bar,
    colorOf: (value) => (Number.isFinite(value) ? colorOf(Math.max(axis.min, value)) : NO_COLOR),
    notes: beyond
      ? [`${plural(beyond, 'value')} beyond the colour bar ${beyond > 1 ? 'have' : 'has'} the colour of its end.`]
      : [],
  };
}

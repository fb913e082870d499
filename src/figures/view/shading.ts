// Which of a few shades each particle has.
import { NO_COLOR, colorAxis } from '../cases/colors';
import { shareOn } from '../marks/axes';
import { colorScale } from '../marks/color-bar';
import type { ColorBar } from '../marks/figure';
import { categoryColor, cyclicColor } from '../marks/palette';
import { CLUSTER_COLORS } from './survey';
import type { View } from './view';

export interface Shading {
  /** The last is for what has no colour. */
  shades: string[];
  shadeOf(value: number): number;
  bar?: ColorBar;
}

/** `extent` is that of the values, and `clusters` has a colour for each rank. */
export function shadingOf(view: View, extent: number[], clusters: number[] = []): Shading {
  const { color } = view;
  if (!color) return { shades: [categoryColor(0), categoryColor(1)], shadeOf: (isJoined) => isJoined };
  if (color.areClusters)
    return {
      shades: [...Array.from({ length: CLUSTER_COLORS }, (_, k) => categoryColor(k)), NO_COLOR],
      shadeOf: (rank) => clusters[rank - 1] ?? CLUSTER_COLORS,
    };
  const isCyclic = color.cycle !== undefined && view.colorScale !== 'log';
  const axis = isCyclic
    ? colorAxis([color.cycle ?? []], color.label, { ...view, colorScale: 'linear' })
    : colorAxis([extent], color.label, view);
  const { bar } = colorScale(axis, isCyclic ? cyclicColor : undefined);
  const { length } = bar.colors;
  return {
    bar,
    shades: [...bar.colors, NO_COLOR],
    shadeOf(value) {
      if (!Number.isFinite(value)) return length;
      const step = Math.floor(length * shareOn(axis, isCyclic ? value : Math.max(axis.min, value)));
      return isCyclic ? ((step % length) + length) % length : Math.min(length - 1, step);
    },
  };
}

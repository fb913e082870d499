import { psiOf, type Kernel } from '../../../engine';
import { axisFor } from '../../../figures/marks/axes';
import type { Figure, Layer } from '../../../figures/marks/figure';
import { colorsFor } from '../../../figures/marks/palette';

const POINTS = 240;

/** ψ against r, over a few of the kernels' lengths. */
export function kernelFigure(kernels: Kernel[]): Figure {
  const reach = 5 * Math.max(...kernels.map(({ length = 1 }) => length));
  const x = Array.from({ length: POINTS + 1 }, (_, k) => (reach * k) / POINTS);
  const colors = colorsFor(kernels.length, true);
  const layers = kernels.map((kernel, k): Layer => ({
    type: 'line',
    label: Object.values(kernel).join(', '),
    keys: [],
    color: colors[k],
    x,
    y: x.map(psiOf(kernel)),
  }));
  const panel = {
    title: '',
    x: axisFor([x], { field: 'xRange', label: 'r', log: false, tight: true }),
    y: axisFor([[0], ...layers.map(({ y }) => y)], { field: 'yRange', label: 'ψ', log: false }),
    layers,
    legend: [],
  };
  return { title: '', width: 0, height: 0, fontSize: 6.5, columns: 1, panels: [panel], notes: [] };
}

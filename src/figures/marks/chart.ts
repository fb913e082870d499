// The one way from a panel to Chart.js, for the screen and for files alike.
import {
  Chart,
  Filler,
  LineController,
  LineElement,
  LinearScale,
  LogarithmicScale,
  PointElement,
  type ChartConfiguration,
  type Point,
} from 'chart.js';
import { datasetsOf } from './datasets';
import { shownLayers, type Panel } from './figure';
import { framePlugin, type Showing } from './frame';
import { marksPlugin } from './marks';
import type { Look } from './pen';
import { AxisMarks } from './scales';

Chart.register(Filler, LineController, LineElement, LinearScale, LogarithmicScale, PointElement);

export type PanelChart = ChartConfiguration<'line', Point[]>;

export function chartOf(panel: Panel, look: Look, showing: Showing = {}): PanelChart {
  const size = showing.printed && [showing.printed.width, showing.printed.height];
  const layers = shownLayers(panel);
  const axes = [panel.x, panel.y].map((axis) => new AxisMarks(axis, look, panel.isSquare ? '−0.0' : ''));
  const [x, y] = axes.map((axis) => (panel.bare ? { type: 'linear' as const, display: false } : axis.options()));
  return {
    type: 'line',
    data: { datasets: datasetsOf(layers, panel, look, size) },
    plugins: [marksPlugin(layers, look), framePlugin(panel, axes, look, showing)],
    options: {
      animation: false,
      responsive: false,
      maintainAspectRatio: false,
      layout: { autoPadding: false, padding: { left: 0, right: 0, top: 0, bottom: 0 } },
      elements: { point: { radius: 0, hoverRadius: 2 * look.scale } },
      scales: { x, y },
    },
  };
}

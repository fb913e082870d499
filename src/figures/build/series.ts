// An observable against time: a line for each case, with its band or its runs.
import { timesOf } from '../../engine/design/parameters';
import { OBSERVABLES } from '../../engine/observables';
import { medianInterval, studentQuantile } from '../../engine/inference';
import { type Statistic } from '../../engine/statistics';
import { curveOf, observableIn } from '../../engine/summary';
import { count } from '../../engine/text';
import { INK, type Layer } from '../figure';
import { BANDS, MEASURES, type PanelSpec } from '../spec';
import { overlaysOf } from './overlays';
import { quantityOf } from './quantity';
import type { CaseData, Drawing } from './source';
import { styleCases } from './styles';

const EDGES: Partial<Record<PanelSpec['band'], [Statistic, Statistic]>> = {
  '5-95': ['q05', 'q95'],
  quartiles: ['q25', 'q75'],
  'min-max': ['min', 'max'],
};

/** What is read of the runs themselves is held in memory. */
export const MOST_VALUES = 1e7;

type Measure = keyof typeof MEASURES;

/** A 95% interval of the statistic: Student's for a mean, and by order statistics for the median. */
function confidenceBand(data: CaseData, observable: string, measure: Measure, notes: string[]): number[][] {
  const around = (centre: number, sem: number, n: number): number[] =>
    [-1, 1].map((side) => centre + side * studentQuantile(n - 1) * sem);
  const means = curveOf(data, observable, 'mean');
  let intervals: number[][];
  if (measure === 'mean') {
    const [sem, n] = [curveOf(data, observable, 'sem'), curveOf(data, observable, 'n')];
    intervals = means.map((mean, k) => around(mean, sem[k], n[k]));
  } else {
    const runs = Array.from(data.series(Math.ceil(MOST_VALUES / means.length)), ({ series }) =>
      observableIn(data.parameters, series, observable).slice(),
    );
    if (runs.length < data.runs)
      notes.push(`The interval of case ${data.number} is that of its first ${count(runs.length)} runs.`);
    intervals = means.map((_, k) => {
      const values = Float64Array.from(runs, (run) => run[k]).filter(Number.isFinite);
      if (measure === 'median') return medianInterval(values);
      const n = values.length;
      const square = values.reduce((sum, value) => sum + value ** 2, 0) / n;
      const sem = Math.sqrt(values.reduce((sum, value) => sum + (value ** 2 - square) ** 2, 0) / (n - 1) / n);
      return around(square, sem, n).map((edge) => Math.sqrt(Math.max(0, edge)));
    });
  }
  return [0, 1].map((side) => intervals.map((interval) => interval[side]));
}

export function drawSeries(all: CaseData[], spec: PanelSpec): Drawing {
  const { observable, label, cases, divisor, notes } = quantityOf(all, spec);
  // The theorems speak of the mean of ssdV, and of the mean square of errorV.
  const measure = spec.statistic ?? (!spec.theory.length ? 'median' : observable === 'errorV' ? 'rms' : 'mean');
  const styling = styleCases(cases, spec);
  const layers = cases.flatMap((data): Layer[] => {
    const style = styling.of(data);
    const x = timesOf(data.parameters);
    const by = divisor(data);
    const scaled = (values: ArrayLike<number>): number[] => Array.from(values, (value) => value / by);
    const line: Layer = { ...style, type: 'line', x, y: scaled(curveOf(data, observable, measure)) };
    if (spec.band === 'none' || data.runs < 2) return [line];
    if (spec.band === 'runs') {
      const most = Math.min(spec.runs, Math.ceil(MOST_VALUES / x.length / cases.length / 5));
      const faint = { ...line, dash: 'solid', marker: undefined, width: 0.4, opacity: 0.35 } as const;
      return [
        ...Array.from(data.series(most), ({ replicate, series }) => ({
          ...faint,
          label: `${style.label}, replicate ${replicate}`,
          y: scaled(observableIn(data.parameters, series, observable)),
        })),
        { ...line, width: 1.4 },
      ];
    }
    const [low, high] =
      EDGES[spec.band]?.map((edge) => curveOf(data, observable, edge)) ??
      confidenceBand(data, observable, measure, notes);
    return [
      { ...style, type: 'band', label: `${style.label}, ${BANDS[spec.band]}`, x, y: scaled(low), high: scaled(high) },
      line,
    ];
  });
  const single = { label: `Replicate ${spec.replicate}`, color: INK, width: 1.2 };
  const highlighted = (spec.highlight ? cases : []).flatMap((data): Layer[] => {
    const [run] = data.series(1, spec.replicate - 1);
    if (run?.replicate !== spec.replicate) return [];
    return [
      {
        ...single,
        type: 'line',
        keys: [single.label],
        x: timesOf(data.parameters),
        y: Array.from(observableIn(data.parameters, run.series, observable), (value) => value / divisor(data)),
      },
    ];
  });
  const overlays = overlaysOf(cases, spec, { observable, measure, divisor, styling });
  const spread =
    spec.band === 'none'
      ? ''
      : spec.band === 'runs'
        ? ` Faint lines: the first ${spec.runs} runs at most.`
        : ` Bands: ${BANDS[spec.band].toLowerCase()}.`;
  return {
    layers: [...highlighted, ...layers, ...overlays.layers],
    legend: [...styling.legend, ...(highlighted.length ? [{ ...single, key: single.label }] : []), ...overlays.legend],
    x: { label: 'Time t', log: false, tight: true },
    y: { label, log: OBSERVABLES[observable].logarithmic ?? false },
    notes: [
      ...(cases.some(({ runs }) => runs > 1)
        ? [`Lines: ${MEASURES[measure].toLowerCase()} over the runs.${spread}`]
        : []),
      ...notes,
      ...overlays.notes,
    ],
  };
}

// An observable against time: a line for each case, with its band or its runs.
import * as z from 'zod';
import {
  MOST_VALUES,
  bandOf,
  count,
  curveOf,
  keysOf,
  observableIn,
  observableOf,
  timesOf,
  weakCurve,
} from '../../engine';
import { knownOptions, knownParts } from '../cases/known';
import { BANDS, MEASURES, bandOption, quantityOptions, replicateOption, styleOptions } from '../cases/options';
import { option } from '../cases/controls';
import { THEORIES, overlaysOf } from '../cases/overlays';
import { doubtsOf, joinParts, type Parts } from '../cases/points';
import { quantityOf, type Quantity } from '../cases/quantity';
import type { CaseData, Drawing, Kind, Surroundings } from '../cases/source';
import { styleCases, type Styling } from '../cases/styles';
import { INK, type Layer } from '../marks/figure';
import { categoryColor } from '../marks/palette';

const options = z.object({
  ...quantityOptions.shape,
  band: option(bandOption, { input: 'choice', label: 'Band', choices: BANDS, help: 'the band (default: 5-95)' }),
  runs: option(z.int().min(1).max(1000).default(20), {
    ...{ input: 'number', label: 'Runs', unset: '20' },
    help: 'how many runs --band runs draws (default: 20)',
  }),
  highlight: option(z.boolean().default(false), {
    ...{ input: 'check', label: 'Show one run' },
    help: 'also draw the run that --replicate names',
  }),
  replicate: replicateOption,
  ...knownOptions.shape,
  ...styleOptions.shape,
  theory: option(z.array(keysOf(THEORIES)).max(Object.keys(THEORIES).length).default([]), {
    ...{ input: 'choices', label: 'Theory', choices: THEORIES },
    help: 'overlays',
  }),
});

type Options = z.output<typeof options>;

const TIME = { label: 'Time t', log: false, tight: true };

const knownOf = (cases: CaseData[], spec: Options, styling: Styling): Parts =>
  knownParts(
    spec,
    ['t'],
    spec.curve === undefined ? [] : cases.map((data) => ({ cases: [data], x: timesOf(data.parameters) })),
    styling,
  );

function drawWeak(
  { observable, label, cases, divisor, partnerOf, notes }: Quantity,
  spec: Options,
  styling: Styling,
): Drawing {
  const parts = cases.map((data): Parts => {
    const style = styling.of(data);
    const { times: x, differences } = weakCurve(data, partnerOf(data) as CaseData, observable);
    const [y, low, high] = (['value', 'low', 'high'] as const).map((name) =>
      differences.map((each) => each[name] / divisor(data)),
    );
    const line: Layer = { ...style, type: 'line', x, y };
    const band: Layer = { ...style, type: 'band', label: `${style.label}, ${BANDS.ci}`, x, y: low, high, isOpen: true };
    const doubts = doubtsOf(
      line,
      differences.map(({ isHidden }) => (isHidden ? 'noise' : undefined)),
    );
    return { ...doubts, layers: [...(spec.band === 'none' ? [] : [band]), line, ...doubts.layers] };
  });
  return {
    ...styling,
    ...joinParts([
      { ...styling, layers: [] },
      { layers: [], legend: [], notes },
      ...parts,
      knownOf(cases, spec, styling),
    ]),
    x: TIME,
    y: { label, log: false },
  };
}

function drawSeries(all: CaseData[], spec: Options, { others, peers }: Surroundings): Drawing {
  const quantity = quantityOf(all, spec, others);
  const styling = styleCases(quantity.cases, spec, { peers });
  if (spec.minus !== undefined) return drawWeak(quantity, spec, styling);
  const { observable, label, cases, divisor, notes } = quantity;
  // The theorems speak of the mean of ssdV, and of the mean square of errorV.
  const measure = spec.statistic ?? (!spec.theory.length ? 'median' : observable === 'errorV' ? 'rms' : 'mean');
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
        ...Array.from(data.series(most), ({ replicate, series: values }) => ({
          ...faint,
          label: `${style.label}, replicate ${replicate}`,
          y: scaled(observableIn(data.parameters, values, observable)),
        })),
        { ...line, width: 1.4 },
      ];
    }
    const { low, high, runs } = bandOf(data, observable, measure, spec.band);
    if (runs < data.runs) notes.push(`The interval of case ${data.number} is that of its first ${count(runs)} runs.`);
    return [
      { ...style, type: 'band', label: `${style.label}, ${BANDS[spec.band]}`, x, y: scaled(low), high: scaled(high) },
      line,
    ];
  });
  const isInkTaken = cases.some((data) => styling.of(data).color === INK);
  const single = { label: `Replicate ${spec.replicate}`, color: isInkTaken ? categoryColor(3) : INK, width: 1.2 };
  const highlighted = (spec.highlight ? cases : []).flatMap((data): Layer[] => {
    const [run] = data.series(1, spec.replicate - 1);
    if (run?.replicate !== spec.replicate) {
      notes.push(`Case ${data.number} has no stored replicate ${spec.replicate} to show.`);
      return [];
    }
    return [
      {
        ...single,
        type: 'line',
        keys: [single.label],
        facet: styling.of(data).facet,
        x: timesOf(data.parameters),
        y: Array.from(observableIn(data.parameters, run.series, observable), (value) => value / divisor(data)),
      },
    ];
  });
  const overlays = overlaysOf(cases, spec.theory, { observable, measure, divisor, styling });
  const known = knownOf(cases, spec, styling);
  const spread =
    spec.band === 'none'
      ? ''
      : spec.band === 'runs'
        ? ` Faint lines: the first ${spec.runs} runs at most.`
        : ` Bands: ${BANDS[spec.band].toLowerCase()}.`;
  return {
    ...styling,
    layers: [...highlighted, ...layers, ...overlays.layers, ...known.layers],
    legend: [
      ...styling.legend,
      ...(highlighted.length ? [{ ...single, key: single.label }] : []),
      ...overlays.legend,
      ...known.legend,
    ],
    x: TIME,
    y: { label, log: observableOf(cases[0].parameters, observable).logarithmic ?? false, mayBeLinear: true },
    notes: [
      ...(cases.some(({ runs }) => runs > 1)
        ? [`Lines: ${MEASURES[measure].toLowerCase()} over the runs.${spread}`]
        : []),
      ...notes,
      ...styling.notes,
      ...overlays.notes,
    ],
  };
}

function whyUnused(key: string, { minus, band, highlight }: Options): string | undefined {
  const isPlain =
    ['theory', 'highlight', 'runs', 'replicate'].includes(key) || (key === 'band' && band !== 'ci' && band !== 'none');
  if (minus !== undefined && isPlain) return 'does not apply with --minus';
  if (key === 'runs' && band !== 'runs') return 'applies only with --band runs';
  return key === 'replicate' && !highlight ? 'applies only with --highlight' : undefined;
}

export const series = {
  label: 'Time series',
  options,
  draw: drawSeries,
  reads: () => 'summaries',
  mostCases: 200,
  whyUnused,
} satisfies Kind<Options>;

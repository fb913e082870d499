// From a description and stored numbers to a figure.
import { count, plural, refuse } from '../engine';
import type { CaseData, DataSource } from './cases/source';
import { KINDS } from './kinds';
import { axisFor } from './marks/axes';
import { shownLayers, type Figure, type Panel } from './marks/figure';
import { SIZES, type FigureSpec, type PanelSpec } from './spec';

export const MOST_CASES = 200;

function coverage(cases: CaseData[]): string[] {
  const total = (of: (data: CaseData) => number): number => cases.reduce((sum, data) => sum + of(data), 0);
  const [runs, failed, summarised] = [
    total((data) => data.runs),
    total((data) => data.failed),
    total((data) => data.summarised),
  ];
  return [
    ...(failed
      ? [`${count(failed)} of ${plural(runs, 'run')} diverged. From then on, statistics cover only the others.`]
      : []),
    ...(summarised < runs
      ? [`Unfinished: statistics cover the first ${count(summarised)} of ${plural(runs, 'stored run')}.`]
      : []),
  ];
}

function buildPanel(spec: PanelSpec, source: DataSource, letter: string): { panel: Panel; notes: string[] } {
  const chosen = [
    ...new Map(spec.sources.flatMap(source).map((data) => [`${data.experiment} ${data.number}`, data])).values(),
  ];
  const cases = chosen.filter(({ runs }) => runs > 0 || KINDS[spec.kind].replays);
  if (!cases.length)
    refuse(
      'cases',
      chosen.length
        ? 'no run is stored yet. Wait for some, or resume the experiment.'
        : 'no case is chosen. Choose at least one.',
    );
  if (cases.length > MOST_CASES)
    refuse(
      'cases',
      `${count(cases.length)} cases are more than the ${MOST_CASES} that a panel takes. Choose some of them.`,
    );
  const drawing = KINDS[spec.kind].draw(cases, spec);
  const legend = drawing.legend.map((entry) => ({ ...entry, hidden: spec.hidden.includes(entry.key) }));
  const layers = shownLayers({ layers: drawing.layers, legend });
  const isLog = (scale: string | undefined, usual: boolean): boolean => (scale ? scale === 'log' : usual);
  const x = axisFor(
    layers.map((layer) => layer.x),
    {
      ...drawing.x,
      field: 'xRange',
      label: spec.xLabel ?? drawing.x.label,
      log: isLog(spec.xScale, drawing.x.log),
      range: spec.xRange,
    },
  );
  const heights = layers.flatMap((layer) =>
    (layer.type === 'band' ? [layer.y, layer.high] : [layer.y]).map((y) =>
      spec.xRange ? y.filter((_, k) => layer.x[k] >= x.min && layer.x[k] <= x.max) : y,
    ),
  );
  const anyPositive = heights.some((values) => values.some((value) => value > 0));
  const y = axisFor(heights, {
    field: 'yRange',
    label: spec.yLabel ?? drawing.y.label,
    log: isLog(spec.yScale, drawing.y.log && anyPositive),
    range: spec.yRange,
  });
  const title = spec.title ?? drawing.title ?? '';
  return {
    panel: {
      title: `${letter} ${title}`.trim(),
      x,
      y,
      layers: spec.legend ? drawing.layers : layers,
      legend: spec.legend ? legend : [],
    },
    notes: [
      ...drawing.notes,
      ...coverage(cases),
      ...(y.log && !anyPositive ? ['No value is above 0, so the log axis shows none.'] : []),
    ],
  };
}

export function buildFigure(spec: FigureSpec, source: DataSource): Figure {
  const several = spec.panels.length > 1;
  const built = spec.panels.map((panel, k) =>
    buildPanel(panel, source, several ? `(${String.fromCharCode(97 + k)})` : ''),
  );
  const columns = Math.min(built.length, spec.columns ?? (spec.size === 'single' ? 1 : built.length === 4 ? 2 : 3));
  const width = spec.width ?? SIZES[spec.size];
  const panelHeight = Math.round(Math.min(0.55 * SIZES.double, 22 + (0.52 * width) / columns));
  const height = spec.height ?? panelHeight * Math.ceil(built.length / columns) + (spec.title ? 5 : 0);
  return {
    title: spec.title,
    width,
    height,
    fontSize: spec.fontSize,
    columns,
    panels: built.map(({ panel }) => panel),
    notes: [...new Set(built.flatMap(({ notes }) => notes))],
  };
}

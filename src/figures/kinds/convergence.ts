// An observable against a swept number, log–log, with its fitted order.
import * as z from 'zod';
import { isFull, levelOf, orderOf, orderText, refuse } from '../../engine';
import { axisText, distinctValues, settingOf, tellingKeys } from '../cases/labels';
import { MEASURES, levelOptions } from '../cases/options';
import { levelText, quantityOf } from '../cases/quantity';
import type { CaseData, Drawing, Kind } from '../cases/source';
import { checkKey, styleCases } from '../cases/styles';
import { INK, MARKERS, type Layer } from '../marks/figure';
import { numberLabel } from '../marks/ticks';

const options = z.object({ ...levelOptions.shape, guide: z.number().min(-20).max(20).optional() });

type Options = z.output<typeof options>;

function sweptNumber(cases: CaseData[], asked: string | undefined): string {
  checkKey('x', asked, cases);
  const varies = (key: string): boolean =>
    distinctValues(cases, key).filter((value) => typeof value === 'number' && value > 0).length > 1;
  const candidates = tellingKeys(cases).filter((key) => key !== 'experiment' && varies(key));
  const key = asked ?? candidates[0];
  if (key !== undefined && varies(key)) return key;
  return refuse(
    'x',
    `${asked ? `"${asked}" does not take two positive values in these cases` : 'no number differs between these cases'}. ${candidates.length ? `Use ${candidates.join(' or ')}.` : 'Choose cases from a sweep over tau, batchSize, particles or another number.'}`,
  );
}

function guideLayer(slope: number, markers: Layer[]): Layer {
  const points = markers.flatMap(({ x, y }) => x.map((at, k) => [at, y[k]])).filter(([, y]) => y > 0);
  const x = [Math.min, Math.max].map((end) => end(...points.map(([at]) => at)));
  // A little below every point, so that it is seen beside the data and not over it.
  const factor = 0.75 * Math.min(...points.map(([at, y]) => y / at ** slope));
  const label = `slope ${numberLabel(slope, 3)}`;
  return {
    type: 'guide',
    powerLaw: true,
    label,
    keys: [label],
    color: INK,
    dash: 'long-dash',
    width: 0.6,
    x,
    y: x.map((at) => factor * at ** slope),
  };
}

function drawConvergence(all: CaseData[], spec: Options): Drawing {
  const { observable, label, divisor, notes, cases: recorded } = quantityOf(all, spec, 'errorV');
  const key = sweptNumber(recorded, spec.x);
  const xOf = (data: CaseData): number => Number(settingOf(data, key));
  const cases = recorded.filter((data) => xOf(data) > 0).sort((a, b) => xOf(a) - xOf(b));
  const measure = spec.statistic ?? 'mean';
  // dt follows τ unless it is set, so either may be the one that tells the cases apart.
  const linked =
    cases.every(({ parameters }) => parameters.dt === parameters.tau) && /^(tau|dt)$/.test(key) ? ['tau', 'dt'] : [key];
  const styling = styleCases(cases, spec, linked);
  const layers: Layer[] = [];
  const legend: Drawing['legend'] = [];
  [...Map.groupBy(cases, (data) => styling.of(data).label)].forEach(([name, group], index) => {
    const { color, dash, marker = MARKERS[index % MARKERS.length] } = styling.of(group[0]);
    const x = group.map(xOf);
    const levels = group.map((data) => levelOf(data, observable, measure, spec.at, divisor(data)));
    const order = orderOf(x, levels, measure);
    const fitted = Number.isFinite(order.slope);
    const entry = fitted ? `${name}: fitted ${orderText(order)}` : name;
    const ends = [x[0], x[x.length - 1]];
    if (fitted)
      layers.push({
        type: 'fit',
        powerLaw: true,
        label: entry,
        keys: [entry],
        color,
        dash,
        x: ends,
        y: ends.map((at) => Math.exp(order.intercept) * at ** order.slope),
      });
    layers.push({ type: 'markers', label: name, keys: [entry], color, marker, x, y: levels.map(({ value }) => value) });
    legend.push({ key: entry, color, dash, marker });
  });
  const slope =
    spec.guide ??
    (key === 'tau' &&
    spec.divide === 'none' &&
    /^error/.test(observable) &&
    cases.some(({ parameters }) => !isFull(parameters))
      ? 0.5
      : undefined);
  const guide =
    slope === undefined
      ? undefined
      : guideLayer(
          slope,
          layers.filter(({ type }) => type === 'markers'),
        );
  const ticks = [...new Set(cases.map(xOf))];
  return {
    layers: guide ? [...layers, guide] : layers,
    legend: guide
      ? [...legend, { key: guide.label, color: guide.color, dash: guide.dash, width: guide.width }]
      : legend,
    x: {
      label: axisText(key),
      log: true,
      ticks: ticks.length <= 6 && ticks.every((value) => numberLabel(value).length <= 7) ? ticks : undefined,
    },
    y: { label: levelText(label, spec.at), log: true },
    notes: [
      `Markers: ${MEASURES[measure].toLowerCase()} over the runs. Brackets: the order's 95% bootstrap interval.`,
      ...notes,
    ],
  };
}

export const convergence = {
  label: 'Convergence',
  options,
  draw: drawConvergence,
  replays: false,
} satisfies Kind<Options>;

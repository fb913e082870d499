// Error against measured cost: the lower left is the better choice.
import type * as z from 'zod';
import { levelOf } from '../../engine';
import { caseText, distinctValues, settingOf, tellingKeys } from '../cases/labels';
import { MEASURES, levelOptions } from '../cases/options';
import { levelText, quantityOf } from '../cases/quantity';
import type { CaseData, Drawing, Kind } from '../cases/source';
import { checkKey, styleCases } from '../cases/styles';
import { MARKERS, type Layer } from '../marks/figure';

const options = levelOptions;

type Options = z.output<typeof options>;

function drawWork(all: CaseData[], spec: Options): Drawing {
  const { observable, label, cases, divisor, notes } = quantityOf(all, spec, 'errorV');
  checkKey('x', spec.x, cases);
  const measure = spec.statistic ?? 'mean';
  const along =
    spec.x ??
    tellingKeys(cases).findLast((key) => key !== 'experiment' && typeof distinctValues(cases, key)[0] === 'number');
  const spent = along ? [along] : [];
  const styling = styleCases(cases, spec, spent);
  const layers: Layer[] = [];
  const legend: Drawing['legend'] = [];
  [...Map.groupBy(cases, (data) => styling.of(data).label)].forEach(([name, members], index) => {
    const group = along
      ? members.toSorted((a, b) => Number(settingOf(a, along)) - Number(settingOf(b, along)))
      : members;
    const { color, dash, marker = MARKERS[index % MARKERS.length] } = styling.of(group[0]);
    const points = {
      label: name,
      keys: [name],
      color,
      x: group.map(({ secondsPerRun }) => secondsPerRun),
      y: group.map((data) => levelOf(data, observable, measure, spec.at, divisor(data)).value),
    };
    layers.push(
      { ...points, type: 'guide', dash },
      { ...points, type: 'markers', marker, texts: group.map((data) => caseText(data, spent)) },
    );
    legend.push({ key: name, color, dash, marker });
  });
  return {
    layers,
    legend,
    x: { label: 'Seconds of one core per run', log: true, roomy: true },
    y: { label: levelText(label, spec.at), log: true },
    notes: [
      `Markers: ${MEASURES[measure].toLowerCase()} over the runs. The cost was measured as they ran, with their observables and without a shared reference.`,
      ...notes,
    ],
  };
}

export const work = {
  label: 'Work against precision',
  options,
  draw: drawWork,
  replays: false,
} satisfies Kind<Options>;

// Error against measured cost: the lower left is the better choice.
import type * as z from 'zod';
import { EXPERIMENT, distinctValues, keyNamed, linkedKeys, settingOf, settingText, tellingKeys } from '../cases/labels';
import { MEASURES, levelOptions, oneTime } from '../cases/options';
import { curvesOf, joinParts, pointsAlong } from '../cases/points';
import { levelOfCase, levelText, quantityOf } from '../cases/quantity';
import type { CaseData, Drawing, Kind } from '../cases/source';
import { styleCases } from '../cases/styles';

const options = levelOptions;

type Options = z.output<typeof options>;

/** The cases are timed in turn this often, so that a busy moment spoils no one's best time. */
const ATTEMPTS = 3;

function drawWork(all: CaseData[], spec: Options, others: () => CaseData[]): Drawing {
  const quantity = quantityOf(all, spec, others, 'errorV');
  const { cases } = quantity;
  const [measure, at] = [spec.statistic ?? 'mean', oneTime(spec.at, 'max')];
  const along =
    keyNamed('x', spec.x, cases) ??
    tellingKeys(cases).findLast((key) => key !== EXPERIMENT && typeof distinctValues(cases, key)[0] === 'number');
  const valueOf = (data: CaseData): number => Number(along && settingOf(data, along));
  const styling = styleCases(cases, spec, along ? linkedKeys(cases, along) : []);
  const timed = Array.from({ length: ATTEMPTS }, (_, attempt) => cases.map((data) => data.secondsPerRun(attempt)));
  const drawn = joinParts(
    curvesOf(cases, styling).map((curve) => {
      const own = curve.cases.toSorted((a, b) => valueOf(a) - valueOf(b));
      const costs = own.map((data) => Math.min(...timed.map((seconds) => seconds[cases.indexOf(data)])));
      return pointsAlong(
        curve,
        costs,
        own.map((data) => levelOfCase(quantity, data, measure, at)),
        styling,
        {
          joined: true,
          intervals: spec.minus !== undefined,
          texts: own.map((data) => (along ? settingText(data, along) : '')),
          values: own.map(valueOf),
        },
      );
    }),
  );
  return {
    ...styling,
    ...drawn,
    x: { label: 'Seconds of one core per run', log: true, roomy: true },
    y: { label: levelText(quantity.label, at), log: true },
    notes: [
      `Markers: ${MEASURES[measure].toLowerCase()} over the runs. The cost is the method's alone, timed on this machine once warm, without observables or reference.`,
      ...quantity.notes,
      ...styling.notes,
    ],
  };
}

export const work = {
  label: 'Work against precision',
  options,
  draw: drawWork,
  reads: () => 'summaries',
  mostCases: 200,
} satisfies Kind<Options>;

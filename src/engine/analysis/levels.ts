// One number for a case: a statistic of an observable at one time, or at its peak.
import { refuse } from '../base/errors';
import { timesOf } from '../case/parameters';
import type { Ensemble } from './ensemble';
import { bootstrapInterval, fitOrder, type Line } from './inference';
import { measureOf } from './statistics';
import { curveOf, largest, observableIn } from './summary';

/** The statistics that stand for a case's runs. */
export type Centre = 'median' | 'mean' | 'rms';

/** A recorded time, the time of the peak, or the end. */
export type When = number | 'max' | 'end';

/** More runs than this would only slow the bootstrap. Its interval is then on the wide side. */
const MOST_RESAMPLED = 5000;

export interface Level {
  value: number;
  t: number;
  /** The first runs' values at that time. */
  sample(): Float64Array;
}

function recordAt(data: Ensemble, curve: number[], at: When): number {
  if (at === 'end') return curve.length - 1;
  if (at === 'max') return Math.max(0, curve.indexOf(largest(curve)));
  const times = timesOf(data.parameters);
  const nearest = times.reduce((best, t) => (Math.abs(t - at) < Math.abs(best - at) ? t : best));
  if (Math.abs(nearest - at) > 1e-9 * at)
    refuse('at', `${at} is not a recorded time of case ${data.number}. The nearest is ${nearest}.`);
  return times.indexOf(nearest);
}

export function levelOf(data: Ensemble, observable: string, measure: Centre, at: When, divisor = 1): Level {
  const curve = curveOf(data, observable, measure);
  const record = recordAt(data, curve, at);
  return {
    value: curve[record] / divisor,
    t: timesOf(data.parameters)[record],
    sample: () =>
      Float64Array.from(
        Iterator.from(data.series(MOST_RESAMPLED)).map(
          ({ series }) => observableIn(data.parameters, series, observable)[record] / divisor,
        ),
      ),
  };
}

export interface Order extends Line {
  /** 95%, by resampling the runs. NaN where there is nothing to resample. */
  interval: [number, number];
}

export function orderOf(xs: number[], levels: Level[], measure: Centre): Order {
  const line = fitOrder(
    xs,
    levels.map(({ value }) => value),
  );
  const samples = levels.map((level) => level.sample());
  const slopeOf = (resampled: Float64Array[]): number =>
    fitOrder(
      xs,
      resampled.map((sample) => measureOf(sample, measure)),
    ).slope;
  if (!samples.some(({ length }) => length > 1)) return { ...line, interval: [NaN, NaN] };
  // Where only the first runs were resampled, their interval is moved to the estimate from all.
  const shift = line.slope - slopeOf(samples.map((sample) => sample.slice()));
  const [low, high] = bootstrapInterval(samples, slopeOf);
  return { ...line, interval: [low + shift, high + shift] };
}

export function orderText({ slope, interval }: Order): string {
  const digits = [2, 3, 4, 5].find((each) => interval[0].toFixed(each) !== interval[1].toFixed(each)) ?? 2;
  const fixed = (value: number): string => value.toFixed(digits).replace('-', '−');
  return `order ${fixed(slope)}${interval.every(Number.isFinite) ? ` [${interval.map(fixed).join(', ')}]` : ''}`;
}

// One number for a case: a statistic of an observable at one time, or at its peak.
import { recordAt, recordsOf, timesOf } from '../case/parameters';
import type { Ensemble } from './ensemble';
import { bootstrapInterval, fitOrder, type Line } from './inference';
import { estimateOf } from './outcome-summary';
import { measureOf, type Centre } from './statistics';
import { curveOf, largest } from './summary';

/** A recorded time, the time of the peak, or the end. */
export type When = number | 'max' | 'end';

/** More runs than this would only slow the bootstrap. Its interval is then on the wide side. */
const MOST_RESAMPLED = 5000;

/** Why a level says nothing of an order. */
export type Doubt = 'round-off' | 'noise';

export interface Level {
  value: number;
  t: number;
  /** How many runs have a value. */
  runs: number;
  doubt?: Doubt;
  /** 95%, of the value. */
  interval(): number[];
  /** What the bootstrap draws from: the first runs' values, or for a mean those of blocks of runs. */
  sample(): Float64Array;
}

export function recordOfLevel(times: number[], curve: number[], at: When, number: number): number {
  if (at === 'end') return curve.length - 1;
  return at === 'max' ? Math.max(0, curve.indexOf(largest(curve))) : recordAt(times, at, number);
}

/** The first runs' values at one record. */
export function valuesAt(data: Ensemble, observable: string, record: number, most = data.runs): Float64Array {
  const place = data.parameters.observables.indexOf(observable) * recordsOf(data.parameters) + record;
  // `Float64Array.from` would hold every run before it mapped them.
  return Float64Array.from(Array.from(data.series(most), ({ series }) => series[place]));
}

/** So many numbers that the bootstrap is quick, with the same mean and standard error. */
export function inBlocks(values: Float64Array): Float64Array {
  const blocks = Math.min(values.length, MOST_RESAMPLED / 5);
  const edge = (k: number): number => Math.round((k * values.length) / blocks);
  return Float64Array.from({ length: blocks }, (_, k) => measureOf(values.subarray(edge(k), edge(k + 1)), 'mean'));
}

export function levelOf(data: Ensemble, observable: string, measure: Centre, at: When, divisor = 1): Level {
  const [times, curve] = [timesOf(data.parameters), curveOf(data, observable, measure)];
  const record = recordOfLevel(times, curve, at, data.number);
  const scaled = (most?: number): Float64Array =>
    valuesAt(data, observable, record, most).map((value) => value / divisor);
  return {
    value: curve[record] / divisor,
    t: times[record],
    runs: curveOf(data, observable, 'n')[record],
    get doubt() {
      return Math.abs(curve[record]) <= data.roundOff(observable) ? 'round-off' : undefined;
    },
    interval() {
      const { low, high } = estimateOf(scaled(), false, measure);
      return [low, high];
    },
    sample: () => scaled(MOST_RESAMPLED),
  };
}

export function levelOfOutcome(values: Float64Array, isCondition: boolean, measure: Centre): Level {
  const { value, low, high } = estimateOf(values, isCondition, measure);
  return {
    value,
    t: NaN,
    runs: values.reduce((sum, each) => sum + Number(!Number.isNaN(each)), 0),
    interval: () => [low, high],
    // A run that never gets there must stay in a median.
    sample: () => values.slice(0, MOST_RESAMPLED).map((each) => Math.min(each, Number.MAX_VALUE)),
  };
}

export interface Order extends Line {
  /** 95%, by resampling the runs. NaN where there is nothing to resample. */
  interval: [number, number];
  /** The x of the levels that were fitted. */
  fitted: number[];
}

/** Levels in doubt, and those with no logarithm, are left out. */
export function orderOf(all: number[], levels: Level[], measure: Centre): Order {
  const isSound = levels.map(({ value, doubt }, k) => all[k] > 0 && value > 0 && value < Infinity && !doubt);
  const [xs, sound] = [all.filter((_, k) => isSound[k]), levels.filter((_, k) => isSound[k])];
  const line = {
    fitted: xs,
    ...fitOrder(
      xs,
      sound.map(({ value }) => value),
    ),
  };
  const samples = sound.map((level) => level.sample());
  const slopeOf = (resampled: Float64Array[]): number =>
    fitOrder(
      xs,
      resampled.map((sample) => Math.abs(measureOf(sample, measure))),
    ).slope;
  if (!samples.some(({ length }) => length > 1)) return { ...line, interval: [NaN, NaN] };
  // Where only the first runs were resampled, their interval is moved to the estimate from all.
  const shift = line.slope - slopeOf(samples.map((sample) => sample.slice()));
  const [low, high] = bootstrapInterval(samples, slopeOf);
  return { ...line, interval: [low + shift, high + shift] };
}

export function orderText({ slope, interval }: Pick<Order, 'slope' | 'interval'>): string {
  const digits = [2, 3, 4, 5].find((each) => interval[0].toFixed(each) !== interval[1].toFixed(each));
  const fixed = (value: number): string =>
    value
      .toFixed(digits ?? 2)
      .replace(/^-(?=[0.]*$)/, '')
      .replace('-', '−');
  // Ends that five digits cannot tell apart mean that the runs do not differ.
  return `order ${fixed(slope)}${digits && interval.every(Number.isFinite) ? ` [${interval.map(fixed).join(', ')}]` : ''}`;
}

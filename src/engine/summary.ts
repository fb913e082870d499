// A case's statistics at every record, by [observable][record][statistic].
import { recordsOf, valuesOf, type Parameters } from './design/parameters';
import { STATISTICS, describe, type Statistic } from './statistics';

export interface Summarised {
  parameters: Parameters;
  summary: Float64Array;
}

/** A statistic, or the root mean square, which is what the theorems bound. */
export type Measure = Statistic | 'rms';

/** `column(k)` gives value k of every run's series, in replicate order. */
export function summarise(parameters: Parameters, column: (k: number) => Float64Array): Float64Array<ArrayBuffer> {
  const values = valuesOf(parameters);
  const summary = new Float64Array(values * STATISTICS.length);
  for (let k = 0; k < values; k++) summary.set(describe(column(k)), k * STATISTICS.length);
  return summary;
}

/** For runs that lie one after another in memory. */
export function summariseSeries(parameters: Parameters, series: Float64Array): Float64Array<ArrayBuffer> {
  const values = valuesOf(parameters);
  const column = new Float64Array(series.length / values);
  return summarise(parameters, (k) => {
    for (let run = 0; run < column.length; run++) column[run] = series[run * values + k];
    return column;
  });
}

/** One measure of one observable, at every record. */
export function curveOf({ parameters, summary }: Summarised, observable: string, measure: Measure): number[] {
  const records = recordsOf(parameters);
  const start = parameters.observables.indexOf(observable) * records;
  if (start < 0) throw new Error(`${observable} was not recorded.`);
  return Array.from({ length: records }, (_, record) => {
    const at = (start + record) * STATISTICS.length;
    if (measure !== 'rms') return summary[at + STATISTICS.indexOf(measure)];
    const [n, mean, sd] = summary.subarray(at, at + 3);
    return Math.hypot(mean, n > 1 ? sd * Math.sqrt((n - 1) / n) : 0);
  });
}

/** One observable's records in a run's series. */
export function observableIn(parameters: Parameters, series: Float64Array, observable: string): Float64Array {
  const records = recordsOf(parameters);
  const column = parameters.observables.indexOf(observable);
  return series.subarray(column * records, (column + 1) * records);
}

/** The largest value that is not NaN, or NaN if there is none. */
export function largest(values: Iterable<number>): number {
  let most = NaN;
  for (const value of values) if (value > most || Number.isNaN(most)) most = value;
  return most;
}

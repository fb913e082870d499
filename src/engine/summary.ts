// A case's statistics at every record, by [observable][record][statistic].
import { recordsOf, valuesOf, type Parameters } from './design/parameters';
import { STATISTICS, describe, type Statistic } from './statistics';

export interface Summarised {
  parameters: Parameters;
  summary: Float64Array;
}

/** A statistic, or the root mean square, which is what the theorems bound. */
export type Measure = Statistic | 'rms';

/** `column(k)` gives value k of every run's series, in replicate order. It is called for each k in turn. */
export function summarise(parameters: Parameters, column: (k: number) => Float64Array): Float64Array<ArrayBuffer> {
  const values = valuesOf(parameters);
  const summary = new Float64Array(values * STATISTICS.length);
  for (let k = 0; k < values; k++) summary.set(describe(column(k)), k * STATISTICS.length);
  return summary;
}

/** Values are gathered this many columns at a time, which uses all of each cache line. */
const GATHERED = 8;

function gather(
  series: Float64Array,
  values: number,
  from: number,
  width: number,
  columns: Float64Array,
  runs: number,
): void {
  for (let at = from, run = 0; at < series.length; at += values, run++) {
    for (let c = 0; c < width; c++) columns[c * runs + run] = series[at + c];
  }
}

/** For runs in memory: slices, each with its runs one after another. */
export function summariseSeries(parameters: Parameters, slices: Float64Array[]): Float64Array<ArrayBuffer> {
  const values = valuesOf(parameters);
  const runs = slices.reduce((sum, { length }) => sum + length / values, 0);
  const columns = new Float64Array(GATHERED * runs);
  return summarise(parameters, (k) => {
    const place = k % GATHERED;
    let run = 0;
    for (const series of place ? [] : slices) {
      gather(series, values, k, Math.min(GATHERED, values - k), columns.subarray(run), runs);
      run += series.length / values;
    }
    return columns.subarray(place * runs, (place + 1) * runs);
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

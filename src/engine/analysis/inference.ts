// What the runs say beyond themselves: confidence intervals and fitted lines.
import { Random } from '../base/random';
import { select } from './statistics';

const NORMAL_975 = 1.959963984540054;

/** From here Fisher's expansion of Student's quantile is right to ten digits. */
const MANY_DEGREES = 300;

/** The chance that |t| is below √degrees · tan(angle), by its finite series. */
function studentChance(angle: number, degrees: number): number {
  const odd = degrees % 2;
  let sum = 0;
  for (let power = odd, term = Math.cos(angle) ** odd; power < degrees - 1; power += 2) {
    sum += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

const studentQuantiles: number[] = [NaN];

/** The 97.5% point of Student's t. */
export function studentQuantile(degrees: number): number {
  const z = NORMAL_975;
  if (!(degrees >= 1)) return NaN;
  if (degrees >= MANY_DEGREES)
    return (
      z +
      (z ** 3 + z) / (4 * degrees) +
      (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * degrees ** 2) +
      (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / (384 * degrees ** 3)
    );
  if (studentQuantiles[degrees]) return studentQuantiles[degrees];
  let angle = 0;
  for (let step = Math.PI / 4; step > 1e-16; step /= 2) if (studentChance(angle + step, degrees) < 0.95) angle += step;
  return (studentQuantiles[degrees] = Math.sqrt(degrees) * Math.tan(angle));
}

/** A number and its 95% interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export function meanInterval(mean: number, sem: number, n: number): number[] {
  return [-1, 1].map((side) => mean + side * studentQuantile(n - 1) * sem);
}

/** Wilson's 95% interval of a probability, which stays within 0 and 1. */
export function wilsonInterval(share: number, n: number): [number, number] {
  const pull = NORMAL_975 ** 2 / n;
  const half = Math.sqrt(pull * share * (1 - share) + (pull * pull) / 4);
  const edge = (side: number): number => (share + pull / 2 + side * half) / (1 + pull);
  return [share === 0 ? 0 : edge(-1), share === 1 ? 1 : edge(1)];
}

/** The two order statistics that hold the median with 95% confidence. It takes six values. */
export function medianInterval(values: Float64Array): [number, number] {
  const n = values.length;
  if (n < 6) return [NaN, NaN];
  // The last rank at which the binomial's lower tail is within 2.5%, summed in logarithms.
  let rank = -1;
  for (
    let logChance = -n * Math.LN2, tail = 0;
    (tail += Math.exp(logChance)) <= 0.025;
    logChance += Math.log((n - rank) / (rank + 1))
  )
    rank++;
  select(values, 0, n, [rank, n - 1 - rank], 0);
  return [values[rank], values[n - 1 - rank]];
}

export interface Line {
  slope: number;
  intercept: number;
}

/** Least squares over the finite points. NaN without two different x. */
export function fitLine(xs: readonly number[], ys: readonly number[]): Line {
  const kept = xs.map((x, k) => [x, ys[k]]).filter((point) => point.every(Number.isFinite));
  const [meanX, meanY] = [0, 1].map((axis) => kept.reduce((sum, point) => sum + point[axis], 0) / kept.length);
  const slope =
    kept.reduce((sum, [x, y]) => sum + (x - meanX) * (y - meanY), 0) /
    kept.reduce((sum, [x]) => sum + (x - meanX) ** 2, 0);
  return { slope, intercept: meanY - slope * meanX };
}

/** The order of y in x: the line through (log x, log y). */
export function fitOrder(xs: readonly number[], ys: readonly number[]): Line {
  return fitLine(xs.map(Math.log), ys.map(Math.log));
}

const RESAMPLES = 400;

/**
 * A 95% percentile bootstrap interval of `estimate`. Cases share their draws by replicate number, so
 * samples of one length are resampled together.
 */
export function bootstrapInterval(
  samples: Float64Array[],
  estimate: (samples: Float64Array[]) => number,
): [number, number] {
  const random = new Random(1);
  const picks = new Map(samples.map(({ length }) => [length, new Int32Array(length)]));
  const resampled = samples.map((sample) => sample.slice());
  const estimates = Float64Array.from({ length: RESAMPLES }, () => {
    for (const [n, pick] of picks) for (let k = 0; k < n; k++) pick[k] = random.uniform() * n;
    samples.forEach((sample, s) => {
      const [pick, into] = [picks.get(sample.length) as Int32Array, resampled[s]];
      for (let k = 0; k < pick.length; k++) into[k] = sample[pick[k]];
    });
    return estimate(resampled);
  })
    .filter(Number.isFinite)
    .sort();
  return [
    estimates[Math.floor(0.025 * estimates.length)] ?? NaN,
    estimates[Math.ceil(0.975 * estimates.length) - 1] ?? NaN,
  ];
}

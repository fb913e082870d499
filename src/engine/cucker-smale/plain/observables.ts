// Each observable by its definition.
import { minus, type PlainFlock, type Vector } from './model';

const square = (a: Vector): number => a.reduce((sum, value) => sum + value * value, 0);
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
const pairSquares = (z: Vector[]): number[] => z.flatMap((a) => z.map((b) => square(minus(a, b))));
const distance = (a: Vector[], b: Vector[]): number => Math.sqrt(mean(a.map((ai, i) => square(minus(ai, b[i])))));
const momentum = ({ v }: PlainFlock): Vector => v[0].map((_, c) => mean(v.map((vi) => vi[c])));

/** `path` is the reference at every period, and `clocks` how often each particle has been advanced. */
export function observe(
  flock: PlainFlock,
  path: PlainFlock[],
  period: number,
  clocks: number[],
): Record<string, number> {
  const own = clocks.map((clock, i) => path[clock].v[i]);
  return {
    ssdV: mean(pairSquares(flock.v)),
    ssdX: mean(pairSquares(flock.x)),
    errorV: distance(flock.v, path[period].v),
    errorX: distance(flock.x, path[period].x),
    momentumDrift: Math.sqrt(square(minus(momentum(flock), momentum(path[0])))),
    energy: mean(flock.v.map(square)) / 2,
    diameterV: Math.sqrt(most(pairSquares(flock.v))),
    diameterX: Math.sqrt(most(pairSquares(flock.x))),
    batchErrorV: distance(flock.v, own),
    clockErrorV: distance(own, path[period].v),
    ...Object.fromEntries(momentum(flock).map((value, c) => [`momentum${c + 1}`, value])),
  };
}

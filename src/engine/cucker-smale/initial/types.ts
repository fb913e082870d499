import type { Random } from '../../base/random';

export interface Flock {
  dimension: number;
  x: Float64Array;
  v: Float64Array;
}

/** Fills an empty flock at unit scale. Scaling and centring come after. */
export type Distribution = (flock: Flock, random: Random) => void;

import type { Random } from '../random';
import type { State } from '../state';

/** Fills an empty state at unit scale. Scaling and centring come after. */
export type Distribution = (state: State, random: Random) => void;

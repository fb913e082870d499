// One sweep over the particles: the partner sums that it needs, and the rows in which they are gathered.
//
// A row holds two particles, one in each lane. Its columns are what the pairs read, and then the sums.
import { v128, type Bytes } from './terms/encoder';
import { bitsOfNumber } from './terms/exact';
import { VARIES, costOf, termsUnder, type Term, type Terms } from './terms/terms';

export interface Pass {
  /** What is worked out for each particle as it is gathered. The positions come first, where pairs are found by them. */
  carried: Term[];
  /** The column of each term that the pairs read, and which of the two it is read from. */
  columns: Map<Term, { column: number; side: 0 | 1 }>;
  /** For each sum's column, what a pair adds to its first particle and to its second. */
  summands: [Term, Term][];
  /** For each of those, whether it keeps the least, and not the total. */
  areLeast: boolean[];
  rowBytes: number;
  byPosition: boolean;
  /** The distance beyond which no pair adds anything. */
  reach: number;
}

/** What one particle alone decides is worked out once for it, if it costs this much. */
const WORTH_CARRYING = 6;

export function planPass(
  terms: Terms,
  { summands, areLeast }: Pick<Pass, 'summands' | 'areLeast'>,
  positions: Term[],
  reach: number,
  alsoRead: Term[] = [],
): Pass {
  const carried = [...positions];
  const columns: Pass['columns'] = new Map();
  const isCarried = (term: Term): boolean => {
    const sides = term.varies & (VARIES.first | VARIES.second);
    if (!term.varies || sides === (VARIES.first | VARIES.second)) return false;
    // The loops take a sign off before they ask for the term.
    if (term.kind === 'neg') return false;
    if (term.kind !== 'input' && costOf(term) < WORTH_CARRYING) return false;
    const own = sides === VARIES.second ? terms.mirrored(term) : term;
    if (!carried.includes(own)) carried.push(own);
    columns.set(term, { column: carried.indexOf(own), side: sides === VARIES.second ? 1 : 0 });
    return true;
  };
  termsUnder([...summands.flat(), ...alsoRead], isCarried, true);
  return {
    carried,
    columns,
    summands,
    areLeast,
    reach,
    byPosition: positions.length > 0,
    rowBytes: 16 * (carried.length + summands.length),
  };
}

/** What a sum's column holds before any pair has added to it. */
export const emptySum = ({ areLeast }: Pass, sum: number): Bytes => v128.of(bitsOfNumber(areLeast[sum] ? Infinity : 0));

export function sumOffset({ carried }: Pass, sum: number): number {
  return 16 * (carried.length + sum);
}

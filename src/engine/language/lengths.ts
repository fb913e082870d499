// The lengths that some formulas have: the values of their argument between which none does anything sudden.
import { Encloser, between, isNatural, type Enclosure } from './enclosure';
import type { Expression } from './formula';

export interface Lengths {
  /** Where a formula jumps or has a kink. Rising, as `all` is. */
  sharp: number[];
  /** Those, and the ends of stretches on which every formula is gentle. */
  all: number[];
  /** False if there are too many to list. */
  isComplete: boolean;
}

const MOST_PIECES = 200_000;

/** A stretch is not cut finer than this share of its end, nor than `SHORTEST`. */
const FINEST = 2 ** -44;
const SHORTEST = 2 ** -60;

/** Lengths that are nearer than this, as a share, are one. */
const SAME = 1e-11;

/** Beyond this an exponential is lost in rounding, or drowns all else. */
const SATURATED = 40;

/** A power from this one on can be as sudden as an exponential. */
const STEEP = 16;

function isGentlePower({ least, most }: Enclosure, exponent: number): boolean {
  const ends = [least, most].map((size) => exponent * Math.log(size));
  const isSaturated = Math.max(...ends) < -SATURATED || Math.min(...ends) > SATURATED;
  return Math.abs(exponent) < STEEP || isSaturated || !(Math.abs(ends[1] - ends[0]) > 4);
}

/** Whether the part changes without a surprise while its arguments stay in their enclosures. */
function isGentle(part: Expression, [first, second]: Enclosure[]): boolean {
  const isClearOfZero = ({ least, radius, centre }: Enclosure): boolean =>
    least > 0 || radius === 0 || Number.isNaN(centre);
  if (typeof part !== 'object' || Number.isNaN(first.centre)) return true;
  if ('operator' in part) {
    if (part.operator === '/') return isClearOfZero(second);
    if (part.operator !== '^') return true;
    if (second.radius === 0)
      return (isNatural(second.centre) || isClearOfZero(first)) && isGentlePower(first, second.centre);
    return isClearOfZero(first) && (second.radius <= 1 || second.least > SATURATED);
  }
  switch (part.call) {
    case 'abs':
      return true;
    case 'sqrt':
    case 'log':
      return isClearOfZero(first);
    case 'atan':
      return first.radius <= 1 || first.least > 1;
    case 'sin':
    case 'cos':
    case 'tan':
      return first.radius <= 1;
    default:
      return first.radius <= 1 || first.least > SATURATED;
  }
}

/** What changes its sign where the part switches. */
function switchOf(part: Expression): Expression[] {
  if (typeof part !== 'object') return [];
  if ('call' in part) return part.call === 'abs' ? [part.of] : [];
  return ['<', '<=', 'min', 'max'].includes(part.operator) ? [{ ...part, operator: '-' }] : [];
}

class Halving {
  private budget = MOST_PIECES;

  get isComplete(): boolean {
    return this.budget > 0;
  }

  /** Cuts the range in halves until each `passes`, or is as fine as can be. */
  *pieces(from: number, to: number, passes: (r: Enclosure) => boolean): Generator<{ to: number; hasPassed: boolean }> {
    if (--this.budget <= 0) return;
    const hasPassed = passes(between(from, to));
    if (hasPassed || to - from <= Math.max(SHORTEST, FINEST * to)) return yield { to, hasPassed };
    yield* this.pieces(from, (from + to) / 2, passes);
    yield* this.pieces((from + to) / 2, to, passes);
  }
}

function distinct(lengths: number[]): number[] {
  return lengths.toSorted((a, b) => a - b).filter((length, k, all) => !(length - all[k - 1] <= SAME * length));
}

/** Those above 0 and up to `end`. */
export function lengthsOf(formulas: readonly Expression[], end: number): Lengths {
  const halving = new Halving();
  const enclosers = formulas.map((formula) => new Encloser(formula));
  const zeros = [...new Set(enclosers.flatMap(({ parts }) => parts))].flatMap(switchOf).flatMap((gap) => {
    const encloser = new Encloser(gap);
    const keepsItsSign = (r: Enclosure): boolean => {
      const { least, radius, centre } = encloser.of(r);
      return least > 0 || radius === 0 || Number.isNaN(centre);
    };
    return [...halving.pieces(0, end, keepsItsSign)].filter(({ hasPassed }) => !hasPassed).map(({ to }) => to);
  });
  const sharp = distinct(zeros.filter((zero) => zero > 64 * SHORTEST));
  const areGentle = (r: Enclosure): boolean =>
    enclosers.every((encloser) => {
      const found = encloser.ofParts(r);
      return encloser.parts.every((part, k) =>
        isGentle(
          part,
          encloser.operands[k].map((place) => found[place]),
        ),
      );
    });
  const ends = Array.from(halving.pieces(0, end, areGentle), ({ to }) => to).filter((to) => to < end);
  return { sharp, all: distinct([...sharp, ...ends]), isComplete: halving.isComplete };
}

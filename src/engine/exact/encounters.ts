// Whether a step has seen all that the equations do: between two states, no pair may pass two of the model's
// lengths, or dip across a jump and come back.
import type { Expression } from '../language/formula';
import { lengthsOf, type Lengths } from '../language/lengths';
import type { FieldPlace } from '../machine/layout';

/** Among more, a step is bounded by the narrowest feature alone, and no pair is looked at. */
export const MOST_FOLLOWED = 4096;

/** How many of the rising values are at most this one. */
function rankIn(rising: readonly number[], value: number): number {
  let low = 0;
  for (let high = rising.length; low < high;) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The lengths of some formulas, found as far out as they are asked for. */
export class Ruler {
  private end = 0;
  private found: Lengths = { sharp: [], all: [], isComplete: true };
  /** The least distance between two lengths. */
  narrowest = Infinity;

  constructor(private readonly formulas: readonly Expression[]) {}

  get isComplete(): boolean {
    return this.found.isComplete;
  }

  get hasJumps(): boolean {
    return this.found.sharp.length > 0;
  }

  reach(length: number): void {
    if (!(length > this.end && length < 1e100 && this.isComplete)) return;
    this.end ||= 2 ** -40;
    while (this.end < length) this.end *= 2;
    this.found = lengthsOf(this.formulas, this.end);
    this.narrowest = this.found.all.reduce((least, at, k, all) => Math.min(least, at - (all[k - 1] ?? 0)), Infinity);
  }

  /** Whether a whole stretch between two lengths lies in the range. */
  skips(from: number, to: number): boolean {
    const { all } = this.found;
    const second = rankIn(all, from) + 1;
    return second < all.length && all[second] < to;
  }

  jumpsWithin(from: number, to: number): boolean {
    const { sharp } = this.found;
    const first = rankIn(sharp, from);
    return first < sharp.length && sharp[first] < to;
  }
}

/** The pairs' distances in one field. A pair is taken to move straight from one state to the next. */
export class Encounters {
  constructor(
    readonly ruler: Ruler,
    private readonly place: FieldPlace,
    private readonly stride: number,
  ) {}

  /** The diagonal of the box that holds every particle's value, less that in `origins`. */
  private diagonal(rows: Float64Array, origins?: Float64Array): number {
    const { offset, step, width } = this.place;
    let square = 0;
    for (let first = offset; first < offset + width * step; first += step) {
      let least = Infinity;
      let most = -Infinity;
      for (let k = first; k < rows.length; k += this.stride) {
        const value = origins ? rows[k] - origins[k] : rows[k];
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      square += (most - least) * (most - least);
    }
    return Math.sqrt(square);
  }

  private seesPair(before: Float64Array, after: Float64Array, i: number, j: number): boolean {
    const { step, width, periods } = this.place;
    let start = 0;
    let closing = 0;
    let moved = 0;
    for (let c = 0; c < width * step; c += step) {
      const plain = before[j + c] - before[i + c];
      const period = periods[c / step];
      const gap = period ? plain - period * Math.round(plain / period) : plain;
      const move = after[j + c] - after[i + c] - plain;
      start += gap * gap;
      closing -= gap * move;
      moved += move * move;
    }
    const end = Math.max(0, start - 2 * closing + moved);
    const nearer = Math.sqrt(Math.min(start, end));
    const further = Math.sqrt(Math.max(start, end));
    if (!(closing > 0 && closing < moved)) return !this.ruler.skips(nearer, further);
    const nearest = Math.sqrt(Math.max(0, start - (closing * closing) / moved));
    return !this.ruler.skips(nearest, further) && !this.ruler.jumpsWithin(nearest, nearer);
  }

  sees(before: Float64Array, after: Float64Array): boolean {
    const { ruler, stride } = this;
    const { offset, periods } = this.place;
    const moved = this.diagonal(after, before);
    ruler.reach(this.diagonal(before) + moved);
    if (ruler.narrowest === Infinity) return true;
    // Further, and a pair might meet at another of its images.
    if (periods.some((period) => period && moved > period / 4)) return false;
    if (before.length / stride > MOST_FOLLOWED) return !(moved >= ruler.narrowest);
    if (moved < ruler.narrowest && !ruler.hasJumps) return true;
    for (let i = offset; i < before.length; i += stride)
      for (let j = offset; j < i; j += stride) if (!this.seesPair(before, after, i, j)) return false;
    return true;
  }
}

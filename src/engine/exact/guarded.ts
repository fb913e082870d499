// The `exact` reference, checked. Unguarded steps are kept for as long as guarded ones agree with them, since
// released designs have their bits. A second solution, with other steps, shows how far either can be trusted.
import type { ReferenceDoubt } from '../case/doubt';
import type { Expression } from '../language/formula';
import type { FieldPlace } from '../machine/layout';
import { Adaptive, type Guard, type Steppable } from './adaptive';
import { Encounters, Ruler } from './encounters';

/** Of a field's size. */
const AGREEMENT = 1e-10;

/** What the equations do with a pair's distance in each field, and with the time. */
export interface Features {
  ofDistance: { place: FieldPlace; formulas: Expression[] }[];
  ofTime: Expression[];
}

/** A way to take the full system through a period. */
export interface ExactSolver {
  reset(): void;
  /** Returns false if it gave up. */
  advance(start: number, duration: number): boolean;
  doubt?(): ReferenceDoubt | undefined;
}

export class Guarded implements ExactSolver {
  private readonly rulers: Ruler[];
  private readonly second: Adaptive;
  private readonly careful: Adaptive;
  /** The second solution's state. */
  private readonly secondRows: Float64Array;
  private readonly opening: Float64Array;
  private readonly unguardedRows: Float64Array;
  /** The largest that each moving field has been. */
  private sizes: number[] = [];
  private hasMissed = false;
  private gap = 0;
  private gaveUpAt?: number;

  constructor(
    private readonly system: Steppable,
    private readonly unguarded: ExactSolver,
    { ofDistance, ofTime }: Features,
    dt: number,
  ) {
    const clock = new Ruler(ofTime);
    const pairs = ofDistance
      .filter(({ formulas }) => formulas.length)
      .map(({ place, formulas }) => new Encounters(new Ruler(formulas), place, system.stride));
    const sees: Guard['sees'] = (before, after, from, to) => {
      clock.reach(to);
      return !clock.skips(from, to) && pairs.every((each) => each.sees(before, after));
    };
    this.rulers = [clock, ...pairs.map(({ ruler }) => ruler)];
    this.second = new Adaptive(system, { sees, tolerance: 3e-13, longestStep: dt });
    this.careful = new Adaptive(system, { sees, tolerance: 1e-13, longestStep: 0.9 * dt });
    const { length } = system.rows;
    this.secondRows = new Float64Array(length);
    this.opening = new Float64Array(length);
    this.unguardedRows = new Float64Array(length);
  }

  reset(): void {
    for (const solver of [this.unguarded, this.second, this.careful]) solver.reset();
    this.secondRows.set(this.system.rows);
    this.sizes = this.system.moving.map(() => 0);
    this.hasMissed = false;
    this.gap = 0;
    this.gaveUpAt = undefined;
  }

  doubt(): ReferenceDoubt | undefined {
    const { gaveUpAt } = this;
    const gap = this.rulers.every(({ isComplete }) => isComplete) ? this.gap : Infinity;
    if (gap <= AGREEMENT && gaveUpAt === undefined) return undefined;
    return { ...(gap > AGREEMENT && { gap }), ...(gaveUpAt !== undefined && { gaveUpAt }) };
  }

  /** The largest difference from the present rows, as a share of its field's size. Two that have blown up agree. */
  private distanceTo(other: Float64Array): number {
    const { rows, stride, moving } = this.system;
    const gaps = moving.map(({ offset, step, width, periods }, field) => {
      let most = 0;
      for (let row = offset; row < rows.length; row += stride) {
        for (let k = row; k < row + width * step; k += step) {
          if (!Number.isFinite(rows[k]) && !Number.isFinite(other[k])) continue;
          const gap = rows[k] - other[k];
          const period = periods[(k - row) / step];
          most = Math.max(most, Math.abs(period ? gap - period * Math.round(gap / period) : gap));
          this.sizes[field] = Math.max(this.sizes[field], Math.min(Math.abs(rows[k]), Math.abs(other[k])) || 0);
        }
      }
      return most;
    });
    const least = Math.min(1, Math.max(1e-290, ...this.sizes));
    const distance = Math.max(0, ...gaps.map((gap, field) => gap / Math.max(least, this.sizes[field])));
    return Number.isNaN(distance) ? Infinity : distance;
  }

  /** Each solver starts where the period did. */
  private attempt(solver: ExactSolver, from: Float64Array, start: number, duration: number): boolean {
    this.system.rows.set(from);
    return solver.advance(start, duration);
  }

  private solve(start: number, duration: number): boolean {
    const { opening, secondRows, unguardedRows } = this;
    const { rows } = this.system;
    opening.set(rows);
    const isChecked = this.gap < Infinity && this.attempt(this.second, secondRows, start, duration);
    secondRows.set(rows);
    const hasUnguarded = !this.hasMissed && this.attempt(this.unguarded, opening, start, duration);
    if (hasUnguarded && isChecked && this.distanceTo(secondRows) <= AGREEMENT) return true;
    // Guarded steps that have just given up would only do so again.
    const isHopeless = !isChecked && this.gap < Infinity;
    unguardedRows.set(rows);
    const hasCareful = !isHopeless && this.attempt(this.careful, opening, start, duration);
    if (!hasCareful && !hasUnguarded) return false;
    if (hasUnguarded && (!hasCareful || this.distanceTo(unguardedRows) <= AGREEMENT)) rows.set(unguardedRows);
    else this.hasMissed = true;
    this.gap = isChecked && hasCareful ? Math.max(this.gap, this.distanceTo(secondRows)) : Infinity;
    return true;
  }

  advance(start: number, duration: number): boolean {
    if (this.gaveUpAt === undefined && !this.solve(start, duration)) {
      this.gaveUpAt = start;
      this.system.rows.fill(NaN);
    }
    return this.gaveUpAt === undefined;
  }
}

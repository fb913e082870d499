// Classical Runge–Kutta with step doubling and Richardson's extrapolation, order 5.
import type { FieldPlace } from '../machine/layout';

/** The error allowed in one step, relative to the largest value when that is below 1. */
const TOLERANCE = 1e-12;

/** No step can be asked to be better than a few roundings. */
const ROUNDING = 2e-15;

/** In one period. A stiff solution, or one that slides along a jump of its equations, would take steps without end. */
export const MOST_STEPS = 200_000;

/** One replicate's full system. */
export interface Steppable {
  rows: Float64Array;
  stride: number;
  moving: FieldPlace[];
  /** Takes `rows` on by one Runge–Kutta step, and wraps nothing. */
  step(t: number, h: number): void;
  wrap(): void;
}

/** What an estimate of the error cannot know. */
export interface Guard {
  tolerance: number;
  longestStep: number;
  /** Whether nothing can have happened unseen between two states, at two times. */
  sees(before: Float64Array, after: Float64Array, from: number, to: number): boolean;
}

export class Adaptive {
  /** The next step to try. It carries over between periods. */
  private proposal = Infinity;
  private readonly before: Float64Array;
  private readonly coarse: Float64Array;
  private readonly middle: Float64Array;

  constructor(
    private readonly system: Steppable,
    private readonly guard?: Guard,
  ) {
    const { length } = system.rows;
    this.before = new Float64Array(length);
    this.coarse = new Float64Array(length);
    this.middle = new Float64Array(guard ? length : 0);
  }

  reset(): void {
    this.proposal = Infinity;
  }

  /** Improves the rows by their distance from the coarse step, and returns that error over the one allowed. */
  private extrapolate(): number {
    const { rows, stride, moving } = this.system;
    const { coarse } = this;
    const fields = moving.map(({ offset, step, width }) => {
      let error = 0;
      let size = 0;
      for (let row = offset; row < rows.length; row += stride) {
        for (let k = row; k < row + width * step; k += step) {
          const correction = (rows[k] - coarse[k]) / 15;
          size = Math.max(size, Math.abs((rows[k] += correction)));
          error = Math.max(error, Math.abs(correction));
        }
      }
      return { error, size };
    });
    const largest = Math.max(1e-290, ...fields.map(({ size }) => size));
    const allowed = (this.guard?.tolerance ?? TOLERANCE) * Math.min(1, largest);
    return Math.max(0, ...fields.map(({ error, size }) => error / Math.max(allowed, ROUNDING * size)));
  }

  /** Leaves the step's result in the rows, and returns its error over the one allowed. */
  private tryStep(t: number, h: number): number {
    const { system, before, coarse } = this;
    before.set(system.rows);
    system.step(t, h);
    coarse.set(system.rows);
    system.rows.set(before);
    system.step(t, h / 2);
    if (this.guard) this.middle.set(system.rows);
    system.step(t + h / 2, h / 2);
    return this.extrapolate();
  }

  private isBlind(t: number, h: number): boolean {
    const { guard, before, middle, system } = this;
    if (!guard) return false;
    return !guard.sees(before, middle, t, t + h / 2) || !guard.sees(middle, system.rows, t + h / 2, t + h);
  }

  /** Returns false if it gives up. Then, and where the solution blows up, it leaves NaN. */
  advance(start: number, duration: number): boolean {
    const { system, guard } = this;
    const longest = guard?.longestStep ?? Infinity;
    const mostSteps = guard ? 2 * (MOST_STEPS + duration / longest) : MOST_STEPS;
    for (let left = duration, steps = 0; left > 0; steps++) {
      const h = left / Math.max(1, Math.ceil(left / Math.min(this.proposal, longest)));
      const t = start + (duration - left);
      const error = this.tryStep(t, h);
      const isShortest = h < duration * 1e-13;
      if ((Number.isNaN(error) && isShortest) || steps > mostSteps) {
        system.rows.fill(NaN);
        return steps <= mostSteps;
      }
      const isBlind = error <= 1 && this.isBlind(t, h);
      const growth = Number.isNaN(error) ? 0.2 : Math.min(3, Math.max(0.2, 0.85 / Math.sqrt(Math.sqrt(error))));
      this.proposal = Math.max(h * (isBlind ? 0.4 : growth), duration * 5e-14);
      if ((error <= 1 && !isBlind) || isShortest) {
        left -= h;
        if (guard) system.wrap();
      } else system.rows.set(this.before);
    }
    if (!guard) system.wrap();
    return true;
  }
}

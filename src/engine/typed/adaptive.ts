// The `exact` reference: RK4 with step doubling and extrapolation, order 5, to well within 1e-10.
import type { FieldPlace } from '../machine/layout';

/** The error allowed in one step, relative to the largest value when that is below 1. */
const TOLERANCE = 1e-12;

/** No step can be asked to be better than a few roundings. */
const ROUNDING = 2e-15;

/** In one period. A solution that slides along a jump of its equations would take steps without end. */
const MOST_STEPS = 200_000;

export class Adaptive {
  /** The next step to try. It carries over between periods. */
  private proposal = Infinity;
  private readonly before: Float64Array;
  private readonly coarse: Float64Array;

  /** `step` takes `rows` on by one RK4 step, and wraps nothing. */
  constructor(
    private readonly rows: Float64Array,
    private readonly stride: number,
    private readonly moving: FieldPlace[],
    private readonly step: (t: number, h: number) => void,
  ) {
    [this.before, this.coarse] = [0, 1].map(() => new Float64Array(rows.length));
  }

  reset(): void {
    this.proposal = Infinity;
  }

  /** Improves the rows by their distance from the coarse step, and returns that error over the one allowed. */
  private extrapolate(): number {
    const { rows, coarse, stride } = this;
    const fields = this.moving.map(({ offset, width }) => {
      let [error, size] = [0, 0];
      for (let row = offset; row < rows.length; row += stride) {
        for (let k = row; k < row + width; k++) {
          const correction = (rows[k] - coarse[k]) / 15;
          size = Math.max(size, Math.abs((rows[k] += correction)));
          error = Math.max(error, Math.abs(correction));
        }
      }
      return { error, size };
    });
    const allowed = TOLERANCE * Math.min(1, Math.max(1e-290, ...fields.map(({ size }) => size)));
    return Math.max(0, ...fields.map(({ error, size }) => error / Math.max(allowed, ROUNDING * size)));
  }

  /** Leaves NaN if it cannot be done. */
  advance(start: number, duration: number): void {
    const { rows, before, coarse } = this;
    for (let left = duration, steps = 0; left > 0; steps++) {
      const h = left / Math.max(1, Math.ceil(left / this.proposal));
      const t = start + (duration - left);
      before.set(rows);
      this.step(t, h);
      coarse.set(rows);
      rows.set(before);
      this.step(t, h / 2);
      this.step(t + h / 2, h / 2);
      const error = this.extrapolate();
      const isShortest = h < duration * 1e-13;
      if ((Number.isNaN(error) && isShortest) || steps > MOST_STEPS) return void rows.fill(NaN);
      const growth = Number.isNaN(error) ? 0.2 : Math.min(3, Math.max(0.2, 0.85 / Math.sqrt(Math.sqrt(error))));
      this.proposal = Math.max(h * growth, duration * 5e-14);
      if (error <= 1 || isShortest) left -= h;
      else rows.set(before);
    }
  }
}

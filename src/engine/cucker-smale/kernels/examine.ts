// What the theorems ask of a kernel, found by examining it.
import { rounded } from '../../base/text';
import { SAMPLE_DISTANCES, psiOf, type Kernel, type Psi } from './index';

interface Coupled {
  coupling: number;
  kernel: Kernel;
}

export interface KernelFacts {
  psi: Psi;
  /** ψ_M */
  peak: number;
  /** Its own positive lower bound, or 0. */
  lowerBound: number;
  /** Why it is outside the theorems, if it is. */
  objection?: string;
}

/** Follows the steeper half of an interval until only a jump or a cusp could keep it steep. */
function isLipschitzOn(psi: Psi, from: number, to: number): boolean {
  const slope = Math.abs(psi(to) - psi(from)) / (to - from);
  for (let halving = 0; halving < 24; halving++) {
    const middle = (from + to) / 2;
    if (Math.abs(psi(middle) - psi(from)) > Math.abs(psi(to) - psi(middle))) to = middle;
    else from = middle;
  }
  return Math.abs(psi(to) - psi(from)) <= 1000 * slope * (to - from) + 1e-12 * psi(0);
}

export function examineKernel(kernel: Kernel): KernelFacts {
  const psi = psiOf(kernel);
  const values = SAMPLE_DISTANCES.map(psi);
  const peak = Math.max(...values);
  const rising = values.findIndex((value, k) => k > 0 && value > values[k - 1] + 1e-13 * peak);
  const jump = values.findIndex(
    (value, k) =>
      k > 0 && values[k - 1] - value > 1e-6 * peak && !isLipschitzOn(psi, SAMPLE_DISTANCES[k - 1], SAMPLE_DISTANCES[k]),
  );
  const limit = psi(1e100);
  const objection =
    rising > 0
      ? `the kernel rises near r = ${rounded(SAMPLE_DISTANCES[rising], 2)}, and the theorems need it non-increasing`
      : jump > 0
        ? `the kernel jumps near r = ${rounded(SAMPLE_DISTANCES[jump], 2)}, and the theorems need it Lipschitz`
        : undefined;
  return { psi, peak, lowerBound: limit > 0 && psi(1e50) - limit <= 1e-9 * limit ? limit : 0, objection };
}

/** κ ψ_M dt, which Euler's invariants need to be at most 1. */
export function stepLoad({ model, dt }: { model: Coupled; dt: number }): number {
  return model.coupling * Math.max(...SAMPLE_DISTANCES.map(psiOf(model.kernel))) * dt;
}

/** By two-point Gauss–Legendre on 256 steps. */
function integral(psi: Psi, from: number, width: number): number {
  const h = width / 256;
  let sum = 0;
  for (let k = 0.5; k < 256; k++)
    sum += (h / 2) * (psi(from + (k - 0.5 / Math.sqrt(3)) * h) + psi(from + (k + 0.5 / Math.sqrt(3)) * h));
  return sum;
}

/** The x at which ∫ ψ from `from` reaches `area`, or infinity. */
export function reachOfIntegral(psi: Psi, from: number, area: number): number {
  let width = 2 ** -30;
  for (let piece; width < 2 ** 120 && (piece = integral(psi, from, width)) < area; from += width, width *= 2)
    area -= piece;
  if (width >= 2 ** 120) return Infinity;
  for (let halving = 0; halving < 52; halving++) {
    const piece = integral(psi, from, (width /= 2));
    if (piece < area) [from, area] = [from + width, area - piece];
  }
  return from;
}

/** ∫ ψ from `from` to ∞, over intervals that double, the rest as a geometric tail. */
export function tailIntegral(psi: Psi, from: number): number {
  let sum = 0;
  let piece = 0;
  let ratio = 0;
  for (let width = 2 ** -30, start = from; width < 2 ** 120; start += width, width *= 2) {
    const next = integral(psi, start, width);
    if (Number.isNaN(next)) break;
    ratio = piece > 0 ? next / piece : 0;
    sum += piece = next;
  }
  return ratio > 1 - 1e-9 ? Infinity : sum + (piece * ratio) / (1 - ratio);
}

export interface FlockingCondition {
  /** D(V₀) */
  diameterV: number;
  /** ½ κ ∫ ψ from D(X₀) to ∞ */
  threshold: number;
  /** Sufficient for flocking, not necessary. */
  holds: boolean;
}

export function flockingCondition(
  { model }: { model: Coupled },
  diameterX: number,
  diameterV: number,
): FlockingCondition {
  const threshold = model.coupling && (model.coupling / 2) * tailIntegral(psiOf(model.kernel), diameterX);
  return { diameterV, threshold, holds: diameterV < threshold };
}

export function conditionText({ diameterV, threshold, holds }: FlockingCondition): string {
  return `The flocking condition ${holds ? 'holds' : 'is not met'}: D(V₀) = ${rounded(diameterV)} is ${holds ? '' : 'not '}below ½κ∫ψ = ${rounded(threshold)}`;
}

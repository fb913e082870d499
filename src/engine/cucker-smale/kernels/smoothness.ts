// Finds how large the fast sum's boxes may be, by trying its interpolation on the kernel.
import { NODES } from '../codes';
import { SAMPLE_DISTANCES, psiOf, type Kernel, type Psi } from './index';

/** A box is interpolated while its half-width is below opening · √(gap² + length²). */
export interface Smoothness {
  length: number;
  opening: number;
}

const TOLERANCE = 4e-11;
const ANGLES = Array.from({ length: NODES }, (_, k) => (Math.PI * (k + 0.5)) / NODES);
const POINTS = ANGLES.map(Math.cos);

/** The Lagrange basis at the points between the nodes, where the error peaks. */
const PROBES = Array.from({ length: NODES + 1 }, (_, m) => {
  const u = Math.cos((Math.PI * m) / NODES);
  const terms = POINTS.map((point, k) => ((-1) ** k * Math.sin(ANGLES[k])) / (u - point));
  const sum = terms.reduce((a, b) => a + b);
  return { u, basis: terms.map((term) => term / sum) };
});

function interpolationError(psi: Psi, from: number, half: number): number {
  const at = (u: number): number => psi(Math.abs(from + half * (1 + u)));
  const values = POINTS.map(at);
  return Math.max(
    ...PROBES.map(({ u, basis }) => Math.abs(basis.reduce((sum, weight, k) => sum + weight * values[k], 0) - at(u))),
  );
}

function interpolates(psi: Psi, { length, opening }: Smoothness, allowed: number): boolean {
  // Windows overlap, so a kink or a jump anywhere falls inside one.
  for (let from = -opening * length; from < 1e7 * length;) {
    const half = opening * Math.hypot(Math.max(0, from), length);
    if (!(interpolationError(psi, from, half) <= allowed)) return false;
    from += half / 2;
  }
  return true;
}

/** Undefined if the kernel is not smooth enough. */
export function findSmoothness(kernel: Kernel): Smoothness | undefined {
  const psi = psiOf(kernel);
  const peak = Math.max(...SAMPLE_DISTANCES.map(psi));
  const changed = SAMPLE_DISTANCES.find((r) => Math.abs(psi(r) - psi(0)) > 0.1 * peak);
  const scale = 2 ** Math.round(Math.log2(changed ?? 1e6));
  for (const opening of [0.5, 0.25]) {
    for (const factor of [4, 3, 2, 1.5, 1, 0.75, 0.5, 0.25, 0.125]) {
      const candidate = { length: scale * factor, opening };
      if (interpolates(psi, candidate, TOLERANCE * peak)) return candidate;
    }
  }
  return undefined;
}

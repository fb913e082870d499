// The model as its equations read. Tests hold the vector code to this; no run ever uses it.
import type { Psi } from '../kernels';

export type Vector = number[];

export interface PlainFlock {
  x: Vector[];
  v: Vector[];
}

export interface PlainDynamics {
  psi: Psi;
  coupling: number;
  integrator: 'euler' | 'rk4';
  dt: number;
  substeps: number;
}

export function minus(a: Vector, b: Vector): Vector {
  return a.map((value, c) => value - b[c]);
}

function plus(a: Vector, factor: number, b: Vector): Vector {
  return a.map((value, c) => value + factor * b[c]);
}

function moved({ x, v }: PlainFlock, h: number, slope: PlainFlock): PlainFlock {
  return { x: x.map((xi, i) => plus(xi, h, slope.x[i])), v: v.map((vi, i) => plus(vi, h, slope.v[i])) };
}

/** dXᵢ/dt = Vᵢ and dVᵢ/dt = κ/|partners| · Σⱼ ψ(|Xⱼ − Xᵢ|)(Vⱼ − Vᵢ). A particle with no partners rests. */
function derivative({ x, v }: PlainFlock, partners: number[][], { psi, coupling }: PlainDynamics): PlainFlock {
  const zero = v[0].map(() => 0);
  return {
    x: v.map((vi, i) => (partners[i].length ? vi : zero)),
    v: partners.map((felt, i) =>
      felt.reduce(
        (sum, j) => plus(sum, (coupling / felt.length) * psi(Math.hypot(...minus(x[j], x[i]))), minus(v[j], v[i])),
        zero,
      ),
    ),
  };
}

/** One period, each particle feeling its partners. */
export function advance(start: PlainFlock, partners: number[][], dynamics: PlainDynamics): PlainFlock {
  const { dt, substeps, integrator } = dynamics;
  const f = (flock: PlainFlock): PlainFlock => derivative(flock, partners, dynamics);
  let z = start;
  for (let step = 0; step < substeps; step++) {
    const k1 = f(z);
    if (integrator === 'euler') {
      z = moved(z, dt, k1);
      continue;
    }
    const k2 = f(moved(z, dt / 2, k1));
    const k3 = f(moved(z, dt / 2, k2));
    const k4 = f(moved(z, dt, k3));
    z = moved(z, dt / 6, moved(moved(moved(k1, 2, k2), 2, k3), 1, k4));
  }
  return z;
}

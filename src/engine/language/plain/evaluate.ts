// A model as its equations read, a particle at a time. Tests hold the compiler to this; no run uses it.
import { ARITHMETIC } from '../arithmetic';
import type { Equations } from '../equations';
import { isPartnerSum, isReduction, type GraphNode } from '../graph';

/** Each particle's fields. A scalar is a list of one. */
export type Particles = Record<string, number[]>[];

export interface Situation {
  equations: Equations;
  dimension: number;
  parameters: Record<string, number>;
  particles: Particles;
  t: number;
  /** The weight with which i feels j. Each of the others has 1/(N − 1) if this is left out. */
  weight?(i: number, j: number, r: number): number;
  /** What mean, max and min read, where they are held. */
  held?: { particles: Particles; t: number };
  /** White noise for one step. Common noise has no field. */
  noise?(i: number, field: string | undefined, component: number): number;
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
const lengthOf = (values: number[]): number => Math.sqrt(sumOf(values.map((value) => value * value)));

function each(lists: number[][], work: (...values: number[]) => number): number[] {
  const width = Math.max(...lists.map(({ length }) => length));
  return Array.from({ length: width }, (_, c) => work(...lists.map((list) => list[c] ?? list[0])));
}

export function plainPeriodOf(situation: Situation, field: string): number {
  const { period } = situation.equations.fields.find(({ name }) => name === field) ?? {};
  return period ? valueOfNode(period, situation)[0] : 0;
}

/** j's field, as its image nearest to i's. */
function imageOf(situation: Situation, field: string, i: number, j: number): number[] {
  const period = plainPeriodOf(situation, field);
  const own = situation.particles[i][field];
  return situation.particles[j][field].map((value, c) =>
    period ? value - period * Math.round((value - own[c]) / period) : value,
  );
}

function distance(situation: Situation, i: number, j: number): number {
  const { x } = situation.particles[i];
  return x ? lengthOf(imageOf(situation, 'x', i, j).map((value, c) => value - x[c])) : NaN;
}

function clusterSizes(situation: Situation, reach: number): number[] {
  const left = new Set(situation.particles.keys());
  return Array.from(
    left.values().map((first) => {
      const group = [first];
      left.delete(first);
      for (const i of group)
        for (const j of left) if (distance(situation, i, j) < reach && left.delete(j)) group.push(j);
      return group.length;
    }),
  );
}

/** For particle i, and inside a sum for its partner j. */
export function valueOfNode(node: GraphNode, situation: Situation, i = 0, j = 0): number[] {
  const { particles, dimension } = situation;
  const n = particles.length;
  const { kind, of, name = '' } = node;
  const width = node.vector ? dimension : 1;
  if (isPartnerSum(node)) {
    const { weight = () => 1 / (n - 1) } = situation;
    let mean = new Array<number>(width).fill(0);
    for (let k = 0; k < n; k++) {
      const share = k === i ? 0 : weight(i, k, distance(situation, i, k));
      if (!share || (of[1] && valueOfNode(of[1], situation, i, k)[0] === 0)) continue;
      mean = each([mean, valueOfNode(of[0], situation, i, k)], (sum, term) => sum + share * term);
    }
    return mean.map((value) => (kind === 'sum_j' ? (n - 1) * value : value));
  }
  if (isReduction(node)) {
    const whole = { ...situation, ...situation.held, weight: undefined };
    const over = kind === 'mean' ? (...all: number[]) => sumOf(all) / n : kind === 'least' ? Math.min : Math.max;
    return each(
      particles.map((_, k) => valueOfNode(of[0], whole, k)),
      over,
    );
  }
  const values = of.map((inner) => valueOfNode(inner, situation, i, j));
  const [a, b] = values;
  switch (kind) {
    case 'number':
      return [node.value as number];
    case 'parameter':
      return [situation.parameters[name]];
    case 'N':
    case 'd':
    case 't':
      return [{ N: n, d: dimension, t: situation.t }[kind]];
    case 'index':
      return [1 + (node.partner ? j : i)];
    case 'field':
      return node.partner ? imageOf(situation, name, i, j) : particles[i][name];
    case 'noise':
      return Array.from({ length: width }, (_, c) => situation.noise?.(i, node.name, c) ?? NaN);
    case 'list':
      return values.flat();
    case 'component':
      return [a[b[0] - 1]];
    case 'norm':
      return [lengthOf(a)];
    case 'dot':
      return [sumOf(each(values, (p, q) => p * q))];
    case 'sum':
      return [sumOf(a)];
    case 'unit':
      return a.map((value) => (lengthOf(a) === 0 ? 0 : value / lengthOf(a)));
    case 'clusters':
      return [clusterSizes(situation, a[0]).length];
    case 'largestCluster':
      return [Math.max(...clusterSizes(situation, a[0])) / n];
    default:
      return each(values, ARITHMETIC[kind] ?? (() => NaN));
  }
}

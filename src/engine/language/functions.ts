// The language's own functions, where their arguments are already nodes.
import { ONE_ARGUMENT, READS, staysLinear, type Graph, type GraphNode, type NodeKind } from './graph';
import { refuseAt, type Place } from './statements';

const COUNTS = {
  ...Object.fromEntries(Object.keys(ONE_ARGUMENT).map((name) => [name, [1]])),
  ln: [1],
  pow: [2],
  mod: [2],
  atan2: [2],
  min: [1, 2],
  max: [1, 2],
  if: [3],
  norm: [1],
  dot: [2],
  sum: [1],
  unit: [1],
  mean: [1],
  mean_j: [1, 2],
  sum_j: [1, 2],
  uniform: [2],
  normal: [0, 2],
  centred: [1],
  clusters: [1],
  largestCluster: [1],
};

/** How many arguments each may have. */
export const ARGUMENT_COUNTS: ReadonlyMap<string, number[]> = new Map(Object.entries(COUNTS));

export const OVER_PARTNERS = ['mean_j', 'sum_j'];

export function isOverAll(name: string, given: number): boolean {
  return ['mean', 'centred'].includes(name) || (['min', 'max'].includes(name) && given === 1);
}

/** Builds on the graph, and refuses what the shapes and the noise do not allow. */
export class Operations {
  private draws = 0;

  constructor(readonly graph: Graph) {}

  apply(kind: NodeKind, of: GraphNode[], place: Place, more?: Partial<GraphNode>): GraphNode {
    const node = this.graph.node(kind, of, place, more);
    if (!staysLinear(node, ({ reads }) => (reads & READS.noise) > 0))
      refuseAt(place, 'This is not linear in the noise. Multiply the noise by a factor that has none, and add it.');
    return node;
  }

  number(value: number, place: Place): GraphNode {
    return this.graph.node('number', [], place, { value });
  }

  scalar(node: GraphNode, place: Place, what: string): GraphNode {
    return node.vector
      ? refuseAt(
          place,
          `${what} must be a scalar, and this is a vector. Take its norm(…), or a component such as v[1].`,
        )
      : node;
  }

  constant(node: GraphNode, place: Place, what: string): GraphNode {
    if (node.reads) refuseAt(place, `${what} must be a constant. Use only numbers, parameters, N and d in it.`);
    return this.scalar(node, place, what);
  }

  /** `vectorDraws` says whether a draw has d components here. */
  call(name: string, of: GraphNode[], places: Place[], place: Place, vectorDraws: boolean): GraphNode {
    const [a, b] = of;
    const draw = (kind: 'uniform' | 'normal'): GraphNode =>
      this.graph.node(kind, [], place, { value: this.draws++, vector: vectorDraws, reads: READS.own });
    const spread = (least: GraphNode, width: GraphNode, unit: GraphNode): GraphNode =>
      this.apply('+', [least, this.apply('*', [width, unit], place)], place);
    const overAll = (kind: NodeKind): GraphNode => this.graph.node(kind, [a], place, { reads: READS.system });
    switch (name) {
      case 'uniform':
        return spread(a, this.apply('-', [b, a], place), draw(name));
      case 'normal':
        return a ? spread(a, b, draw(name)) : draw(name);
      case 'mean':
        return overAll(name);
      case 'centred':
        return this.apply('-', [a, overAll('mean')], place);
      case 'max':
      case 'min':
        return b ? this.apply(name, of, place) : overAll(name === 'max' ? 'largest' : 'least');
      case 'mean_j':
      case 'sum_j':
        if (b) this.scalar(b, places[1], 'The condition');
        return this.graph.node(name, of, place, { reads: READS.own });
      case 'clusters':
      case 'largestCluster':
        return this.graph.node(name, [this.constant(a, places[0], 'The distance')], place, { reads: READS.system });
      case 'sum':
        if (!a.vector)
          refuseAt(
            place,
            'sum adds the components of a vector, and this is a scalar. For a sum over the particles, write N * mean(…).',
          );
        return this.apply(name, of, place, { vector: false });
      case 'dot':
        if (a.vector !== b.vector)
          refuseAt(place, 'dot takes two vectors, and one of these is a scalar. Write * to scale a vector.');
        return this.apply(name, of, place, { vector: false });
      case 'norm':
        return this.apply(name, [this.outward(a)], place, { vector: false });
      default:
        return this.apply(({ ln: 'log', pow: '^' }[name] ?? name) as NodeKind, of, place);
    }
  }

  /** x − x_j as x_j − x, which has the same length, so that the distance is known however it is written. */
  private outward(node: GraphNode): GraphNode {
    const isBackward =
      node.kind === '-' && node.of[1].partner && node.of[0].name === node.of[1].name && !node.of[0].partner;
    return isBackward ? this.apply('-', node.of.toReversed(), node.place) : node;
  }
}

/** Whether it is `r`. */
export function isDistance({ kind, of: [gap] }: GraphNode): boolean {
  return (
    kind === 'norm' &&
    gap.kind === '-' &&
    gap.of.every(({ kind: inner, name, partner }, k) => inner === 'field' && name === 'x' && partner === (k === 0))
  );
}

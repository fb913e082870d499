// What limits a partner sum to a network's edges, or to the nearest few.
import { nodesUnder, type GraphNode } from './graph';

/** The network that has an edge wherever the node is not 0. */
export function networkOfGate(node: GraphNode): GraphNode | undefined {
  if (node.kind === 'network') return node;
  const [a, b] = node.of;
  if (node.kind === '<') return b.kind === 'network' && a.kind === 'number' ? b : undefined;
  const [network, number] = a?.kind === 'network' ? [a, b] : [b, a];
  if (network?.kind !== 'network' || number?.kind !== 'number') return undefined;
  const isGate = node.kind === '!=' ? number.value === 0 : node.kind === '==' && number.value !== 0;
  return isGate ? network : undefined;
}

/** The constant that `rank` does not pass wherever the node is not 0. */
export function boundOfGate({ kind, of }: GraphNode): GraphNode | undefined {
  const [rank, bound] = kind === '==' && of[1].kind === 'rank' ? of.toReversed() : of;
  return ['<', '<=', '=='].includes(kind) && rank.kind === 'rank' && !bound.reads && !bound.vector ? bound : undefined;
}

/** What a condition joins with `and`. */
export function partsOfCondition(condition: GraphNode | undefined): GraphNode[] {
  return nodesUnder(condition ? [condition] : [], ({ kind }) => kind !== 'and');
}

/** The gates that every term of the node has as a factor. */
export function gatesOf(node: GraphNode, known = new Map<GraphNode, GraphNode[]>()): GraphNode[] {
  const of = (k: number): GraphNode[] => gatesOf(node.of[k], known);
  const shared = (lists: GraphNode[][]): GraphNode[] =>
    lists[0].filter((gate) => lists.every((list) => list.includes(gate)));
  const find = (): GraphNode[] => {
    const { kind } = node;
    if (networkOfGate(node) ?? boundOfGate(node)) return [node];
    if (kind === '*' || kind === 'dot' || kind === 'and') return [...new Set([...of(0), ...of(1)])];
    if (kind === '+' || kind === '-' || kind === 'list') return shared(node.of.map((_, k) => of(k)));
    if (kind === 'if') return node.of[2].kind === 'number' && node.of[2].value === 0 ? of(0) : [];
    return ['/', 'neg', 'component', 'sum', 'abs', 'norm'].includes(kind) ? of(0) : [];
  };
  if (!known.has(node)) known.set(node, find());
  return known.get(node) ?? [];
}

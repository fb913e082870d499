// What a partner sum does with the distance: smooth functions of it alone, and conditions that cut it off.
import { isDistance } from '../language/functions';
import { READS, nodesUnder, type GraphNode, type NodeKind } from '../language/graph';

/** A table is tested at a few points, between which a kink or a jump could hide. */
const SMOOTH: NodeKind[] = [
  '+',
  '-',
  '*',
  '/',
  '^',
  'neg',
  'sqrt',
  'exp',
  'log',
  'sin',
  'cos',
  'tan',
  'atan',
  'sinh',
  'cosh',
  'tanh',
];
const MOST_FACTORS = 16;

const radial = new WeakMap<GraphNode, boolean>();

/** Whether the node is a smooth function of r and of nothing else that varies. */
export function isRadial(node: GraphNode): boolean {
  let known = radial.get(node);
  if (known === undefined) {
    const isSmooth = !node.vector && node.reads > 0 && SMOOTH.includes(node.kind);
    known = isDistance(node) || (isSmooth && node.of.every((inner) => !inner.reads || isRadial(inner)));
    radial.set(node, known);
  }
  return known;
}

interface Factor {
  node: GraphNode;
  divides: boolean;
}

function productOf(factors: Factor[], like: GraphNode): GraphNode {
  const one: GraphNode = { ...like, kind: 'number', value: 1, of: [], vector: false, reads: 0 };
  return factors.reduce((left, { node, divides }) => {
    const [vector, reads] = [left.vector || node.vector, left.reads | node.reads];
    return { ...like, kind: divides ? '/' : '*', of: [left, node], vector, reads };
  }, one);
}

/** f(r)·(x_j − x)/r as (f(r)/r)·(x_j − x), so that one table can serve all that depends on r. */
export function radialFactorsJoined(root: GraphNode): GraphNode | undefined {
  if (isRadial(root) || !(root.reads & READS.partner)) return undefined;
  const factors: Factor[] = [];
  let budget = MOST_FACTORS;
  const collect = (node: GraphNode, divides: boolean): void => {
    if ((node.kind !== '*' && node.kind !== '/') || isRadial(node) || budget-- <= 0)
      return void factors.push({ node, divides });
    node.of.forEach((inner, k) => collect(inner, divides !== (k > 0 && node.kind === '/')));
  };
  collect(root, false);
  const [joined, others] = [true, false].map((wanted) => factors.filter(({ node }) => isRadial(node) === wanted));
  if (joined.length < 2 || budget < 0) return undefined;
  return productOf([{ node: productOf(joined, root), divides: false }, ...others], root);
}

/** The constants R for which the condition cannot hold unless r ≤ R. */
export function cutoffsIn(condition: GraphNode | undefined): GraphNode[] {
  if (!condition) return [];
  return nodesUnder([condition], ({ kind }) => kind !== 'and').flatMap(({ kind, of: [left, right] }) =>
    (kind === '<' || kind === '<=') && isDistance(left) && !right.reads ? [right] : [],
  );
}

/** The distance beyond which no pair adds to any of the sums. */
export function reachOf(sums: GraphNode[], valueOf: (constant: GraphNode) => number): number {
  if (!sums.length) return Infinity;
  return Math.max(...sums.map(({ of }) => Math.min(...cutoffsIn(of[1]).map(valueOf))));
}

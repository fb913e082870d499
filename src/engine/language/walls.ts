// Walls, and the way to the nearest.
import { LIMITS } from '../base/limits';
import type { Operations } from './functions';
import type { GraphNode } from './graph';
import { bodyPlace, refuseAt, type Place, type Statement } from './statements';
import { partsOfSyntax, type Syntax } from './syntax';

/** Straight pieces through the points, or a circle round the one point. */
export interface Wall {
  points: GraphNode[];
  radius?: GraphNode;
  place: Place;
}

const FORMS = 'Write wall [0, 0], [1, 0] through two or more points, or wall circle([0, 0], 1).';

export function wallsIn(
  statements: Statement[],
  operations: Operations,
  constant: (syntax: Syntax, of: Statement) => GraphNode,
): Wall[] {
  let pieces = 0;
  return statements.map((statement) => {
    const placeOf = ({ at }: Syntax): Place => ({ ...statement.place, at });
    const point = (syntax: Syntax): GraphNode => {
      const node = constant(syntax, statement);
      if (node.reads) refuseAt(placeOf(syntax), 'A wall stands still. Use only numbers and parameters in it.');
      return node.vector ? node : refuseAt(placeOf(syntax), `This is no point. ${FORMS}`);
    };
    const items = partsOfSyntax(statement.body);
    const [first] = items;
    const isCircle = items.length === 1 && first.type === 'call' && first.name === 'circle' && first.items.length === 2;
    const place = first ? placeOf(first) : bodyPlace(statement);
    if (!isCircle && items.length < 2) refuseAt(place, `This is no wall. ${FORMS}`);
    if ((pieces += Math.max(1, items.length - 1)) > LIMITS.walls)
      refuseAt(place, `The walls pass the limit of ${LIMITS.walls} pieces here. Use fewer points.`);
    if (!isCircle) return { place, points: items.map(point) };
    const [centre, radius] = first.items;
    return {
      place,
      points: [point(centre)],
      radius: operations.constant(constant(radius, statement), placeOf(radius), 'A radius'),
    };
  });
}

/** From `x` to the nearest point of any wall. The first written wins a tie. */
export function toWall(operations: Operations, walls: Wall[], x: GraphNode, place: Place): GraphNode {
  const call = (name: string, ...of: GraphNode[]): GraphNode => operations.call(name, of, [], place);
  const number = (value: number): GraphNode => operations.number(value, place);
  const toCircle = (centre: GraphNode, radius: GraphNode): GraphNode => {
    const out = call('-', x, centre);
    const direction = call('if', call('norm', out), call('unit', out), operations.axis(1, place));
    return call('-', call('*', direction, radius), out);
  };
  const toPiece = (from: GraphNode, to: GraphNode): GraphNode => {
    const [along, out] = [call('-', to, from), call('-', x, from)];
    const square = call('dot', along, along);
    const share = call('*', call('dot', out, along), call('if', square, call('/', number(1), square), number(0)));
    return call('-', call('*', call('clamp', share, number(0), number(1)), along), out);
  };
  // By halves, which keeps the graph shallow.
  const nearest = (ways: GraphNode[]): GraphNode => {
    if (ways.length === 1) return ways[0];
    const [a, b] = [nearest(ways.slice(0, ways.length >> 1)), nearest(ways.slice(ways.length >> 1))];
    return call('if', call('<', call('dot', b, b), call('dot', a, a)), b, a);
  };
  return nearest(
    walls.flatMap(({ points, radius }) =>
      radius ? toCircle(points[0], radius) : points.slice(1).map((to, k) => toPiece(points[k], to)),
    ),
  );
}

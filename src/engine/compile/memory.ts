// What a particle holds in a case: its fields, then its noise for the step being made, and apart from those its initial draws.
import { LIMITS } from '../base/limits';
import { widthOf } from '../base/state';
import { count } from '../base/text';
import { allNodes, type ModelField } from '../language/equations';
import { isDraw, nodesUnder, weightOf, type GraphNode } from '../language/graph';
import { refuseAt } from '../language/statements';
import type { FieldPlace, Layout } from '../machine/layout';
import { Lowering, type Instance } from './lower';
import { Terms, type Term } from './terms/terms';

export interface NoiseChannel {
  /** From the field's name and the component alone, so that other fields and their order change no path. */
  key: bigint;
  common: boolean;
  slot: number;
}

export interface DrawChannel {
  normal: boolean;
}

export interface MemoryPlan {
  layout: Layout;
  noise: NoiseChannel[];
  /** In the order in which a particle draws them. */
  draws: DrawChannel[];
  /** Those of `batchBy`, which are kept after them. */
  keyDraws: DrawChannel[];
  slotsOf(node: GraphNode): number[];
}

/** FNV-1a */
function keyOf(text: string): bigint {
  return [...text].reduce(
    (hash, letter) => BigInt.asUintN(64, (hash ^ BigInt(letter.codePointAt(0) ?? 0)) * 0x100000001b3n),
    0xcbf29ce484222325n,
  );
}

/** Of a node that is a scalar constant, to the bits that the loops use. */
export function constantOf(instance: Instance, node: GraphNode): number {
  const none = (): Term[] => [];
  return new Lowering(new Terms(), instance, { field: none, given: none, sum: none }).number(node);
}

function periodOfField(instance: Instance, { name, period }: ModelField): number {
  const length = period ? constantOf(instance, period) : 0;
  if (period && !(length >= 1e-100 && length <= 1e100))
    refuseAt(period.place, `The period of ${name} is ${length}. Make it a positive number, from 1e-100 to 1e100.`);
  return length;
}

export function planMemory(instance: Instance): MemoryPlan {
  const { equations, dimension } = instance;
  const componentsOf = ({ vector }: { vector: boolean }): number[] =>
    Array.from({ length: vector ? dimension : 1 }, (_, c) => c);
  let used = 0;
  const places = Object.fromEntries(
    equations.fields.map((field): [string, FieldPlace] => {
      const width = widthOf(field, dimension);
      return [field.name, { offset: (used += width) - width, step: 1, width, period: periodOfField(instance, field) }];
    }),
  );
  const slots = new Map<GraphNode, number[]>();
  const noise = nodesUnder(equations.fields.flatMap(({ rate }) => rate ?? []))
    .filter(({ kind }) => kind === 'noise')
    .flatMap((node) => {
      const channels = componentsOf(node).map((c) => ({
        key: keyOf(`${node.name ?? ''} ${c}`),
        common: !node.name,
        slot: used++,
      }));
      slots.set(
        node,
        channels.map(({ slot }) => slot),
      );
      return channels;
    });
  // Component by component, as the built-in model draws, so that it has the same state when typed out.
  const drawn = nodesUnder(equations.fields.map(({ start }) => start)).filter(isDraw);
  const draws: DrawChannel[] = [];
  for (let c = 0; c < dimension; c++) {
    for (const node of drawn.filter(({ vector }) => vector || c === 0))
      slots.set(node, [...(slots.get(node) ?? []), draws.push({ normal: node.kind === 'normal' }) - 1]);
  }
  const keyDraws = nodesUnder(equations.perParticle ? [equations.perParticle] : [])
    .filter(isDraw)
    .map((node, k) => (slots.set(node, [draws.length + k]), { normal: node.kind === 'normal' }));
  return {
    layout: { stride: used + (used % 2), places },
    noise,
    draws,
    keyDraws,
    slotsOf: (node) => slots.get(node) ?? [],
  };
}

export function checkSize({ equations, dimension }: Instance): void {
  let operations = 0;
  for (const node of allNodes(equations)) {
    if ((operations += weightOf(node, dimension)) > LIMITS.operations)
      refuseAt(
        node.place,
        `With its definitions written out in dimension ${dimension}, the model passes the limit of ${count(LIMITS.operations)} operations here. Simplify it, or lower dimension.`,
      );
  }
}

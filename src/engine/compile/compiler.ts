// Turns a model's parts into passes and their loops, for one case.
import { groupBy } from '../base/groups';
import { once } from '../base/once';
import { isDraw, isPartnerSum, isReduction, nodesUnder, type GraphNode, type NodeKind } from '../language/graph';
import type { Layout } from '../machine/layout';
import { FIXED_AREA } from '../machine/machine';
import { Loop } from './loop';
import { Lowering, squareBound, type Instance, type Sources } from './lower';
import { lanesLoop, listLoop, tileLoop, type Lanes, type PairList, type Tile } from './pair-loops';
import { ARGUMENTS, STARTS, particleLoop, type ParticleLoop, type Strides, type Work } from './particle-loops';
import { planPass, type Pass } from './pass';
import { reachOf } from './radial';
import type { FixedPlaces } from './terms/emit';
import type { FunctionCode } from './terms/encoder';
import { TABLE_BYTES, tabulated } from './terms/table';
import { Terms, costOf, type Operand, type Term } from './terms/terms';

/** The loops that fill a pass's sums. */
export interface Summing {
  pass: Pass;
  gather: Loop<ParticleLoop>;
  lanes: Loop<Lanes>;
  tile: Loop<Tile>;
  /** For pairs that feel each other, and for particles that feel partners they drew. */
  mutual: Loop<PairList>;
  drawn: Loop<PairList>;
  /** With a near radius, those two take only the pairs beyond it, and this one the rest. */
  near: Loop<PairList>;
}

/** Partner sums, and then what each particle writes with them. */
export interface Writing extends Summing {
  write: Loop<ParticleLoop>;
  /** The same for batches of two, in one go. */
  writePairs?: Loop<ParticleLoop>;
}

/** Takes means, maxima and minima over all particles, and leaves them among a replicate's held values. */
export interface Reducing extends Summing {
  reduce: Loop<ParticleLoop>;
  results: { kind: NodeKind; slot: number }[];
}

const MOST_TABLES = 4;
const MOST_CONSTANTS = 4096;

/** A function of the distance gets a table from this cost on. */
const TABLE_COST = 55;

const REDUCTIONS = { mean: 'add', largest: 'max', least: 'min' } as const;

export class Compiler {
  readonly terms = new Terms();
  readonly tables: { node: GraphNode; square: Term; direct: Term }[] = [];
  readonly loops: Loop<(...args: number[]) => void>[] = [];
  private readonly held = new Map<GraphNode, number>();
  private heldCount = 0;
  private readonly sides: Lowering[];

  /** `slotsOf` says where in a particle a noise's values lie, and where among its draws a draw's do. */
  constructor(
    private readonly instance: Instance,
    private readonly layout: Layout,
    private readonly slotsOf: (node: GraphNode) => number[],
    private readonly noiseScale: number,
    private readonly drawCount: number,
  ) {
    this.sides = [this.lowering(0), this.lowering(1)];
  }

  get strides(): Strides {
    return {
      particles: this.instance.particles,
      stride: this.layout.stride,
      draws: this.drawCount,
      held: this.heldCount,
    };
  }

  /** Only once every pass has been made. */
  readonly places = once((): FixedPlaces => {
    const constants = this.terms.constants.slice(0, MOST_CONSTANTS);
    return {
      constants: new Map(constants.map((term, k) => [term, FIXED_AREA.at + 16 * k])),
      tables: this.tables.map((_, k) => FIXED_AREA.at + 16 * MOST_CONSTANTS + k * TABLE_BYTES),
    };
  });

  slotsOfField(name: string): number[] {
    const { offset, step, width } = this.layout.places[name];
    return Array.from({ length: width }, (_, c) => offset + c * step);
  }

  heldSlot(node: GraphNode): number {
    if (!this.held.has(node)) {
      this.held.set(node, this.heldCount);
      this.heldCount += this.widthOf(node);
    }
    return this.held.get(node) as number;
  }

  private widthOf({ vector }: GraphNode): number {
    return vector ? this.instance.dimension : 1;
  }

  private lowering(side: 0 | 1, sum: Sources['sum'] = () => []): Lowering {
    const t = this.terms;
    const sources: Sources = {
      sum,
      field: (name, of) => this.slotsOfField(name).map((slot) => t.input('from', slot, of)),
      given: (node, of) => {
        if (node.kind === 't') return [t.input('argument', ARGUMENTS.t)];
        if (node.kind === 'noise')
          return this.slotsOf(node).map((slot) => t.mul(t.input('from', slot, of), this.noiseScale));
        if (isDraw(node)) return this.slotsOf(node).map((slot) => t.input('draws', slot));
        return Array.from({ length: this.widthOf(node) }, (_, c) => t.input('held', this.heldSlot(node) + c));
      },
      tabulate: (node, square, direct) => {
        let table = this.tables.findIndex((other) => other.direct === direct);
        if (table < 0 && this.tables.length < MOST_TABLES && costOf(direct, square) >= TABLE_COST)
          table = this.tables.push({ node, square, direct }) - 1;
        return table < 0 ? direct : tabulated(t, table, square, direct);
      },
    };
    return new Lowering(t, this.instance, sources, side);
  }

  number(node: GraphNode): number {
    return this.sides[0].number(node);
  }

  /** A sum over the partners that were visited, as the mean or the sum over all the others that it stands for. */
  private scaled({ kind }: GraphNode, total: Term, partners: Operand): Term {
    const t = this.terms;
    return t.mul(total, t.div(kind === 'sum_j' ? this.instance.particles - 1 : 1, partners));
  }

  /** The values of `roots` for both particles of a batch of two. */
  ofPair(roots: GraphNode[]): Term[][][] {
    return ([0, 1] as const).map((side) => {
      const lowering = this.lowering(side, (node) =>
        this.sides[side].summand(node).map((term) => this.scaled(node, term, 1)),
      );
      return roots.map((root) => lowering.lower(root));
    });
  }

  /** The loops for the partner sums under `roots`, and the roots' values once those have run. */
  summing(roots: GraphNode[], nearRadius = 0, byPosition = nearRadius > 0): { summing: Summing; values: Term[][] } {
    const t = this.terms;
    const [first, second] = this.sides;
    const sums = nodesUnder(roots, (node) => isPartnerSum(node) || isReduction(node)).filter(isPartnerSum);
    const summands: [Term, Term][] = [];
    const totals = new Map(
      sums.map((node) => {
        const back = second.summand(node);
        return [node, first.summand(node).map((term, c) => t.input('sum', summands.push([term, back[c]]) - 1))];
      }),
    );
    const reach = reachOf(sums, (cutoff) => this.number(cutoff));
    const positions = byPosition || reach < Infinity ? this.slotsOfField('x').map((slot) => t.input('from', slot)) : [];
    const isNear = nearRadius ? t.lt(first.squareOf(first.gap('x')), squareBound(nearRadius)) : t.bits(0n);
    const where = (mask: Term): Term[][] => summands.map((summand) => summand.map((term) => t.select(mask, term, 0)));
    const [near, far] = [where(isNear), where(t.make('xor', [isNear, t.bits(-1n)]))];
    // Clusters are joined in a sum's column.
    const pass = planPass(t, byPosition && !sums.length ? [[t.of(0), t.of(0)]] : summands, positions, reach, [isNear]);
    const lowering = this.lowering(0, (node) =>
      (totals.get(node) ?? []).map((total) => this.scaled(node, total, t.input('argument', ARGUMENTS.partners))),
    );
    return {
      values: roots.map((root) => lowering.lower(root)),
      summing: {
        pass,
        gather: this.particleLoop({ pass, gathers: true }),
        lanes: this.loop(() => lanesLoop(pass, this.places())),
        tile: this.loop(() => tileLoop(pass, this.places())),
        mutual: this.loop(() => listLoop(pass, this.places(), far, nearRadius > 0)),
        drawn: this.loop(() =>
          listLoop(
            pass,
            this.places(),
            far.map(([own]) => [own]),
            nearRadius > 0,
          ),
        ),
        near: this.loop(() => listLoop(pass, this.places(), near, false)),
      },
    };
  }

  loop<F extends (...args: number[]) => void>(write: () => FunctionCode): Loop<F> {
    const loop = new Loop<F>(this.loops.length, write);
    this.loops.push(loop);
    return loop;
  }

  particleLoop(work: Work): Loop<ParticleLoop> {
    return this.loop(() => particleLoop(work, this.strides, this.places()));
  }

  reducing(nodes: GraphNode[]): Reducing {
    const t = this.terms;
    const { summing, values } = this.summing(nodes.map(({ of }) => of[0]));
    const isDistinct = t.lt(0, t.input('distinct', 0));
    const results = nodes.flatMap((node, k) =>
      values[k].map((term, c) => ({ kind: node.kind, slot: this.heldSlot(node) + c, term })),
    );
    const reductions = results.map(({ kind: written, term }) => {
      const kind = REDUCTIONS[written as 'mean'];
      return { kind, term: t.select(isDistinct, term, STARTS[kind]) };
    });
    return { ...summing, results, reduce: this.particleLoop({ pass: summing.pass, reductions }) };
  }

  /** The passes that `roots` need first, in order: a mean may stand inside another. */
  reductionsUnder(roots: GraphNode[]): Reducing[] {
    const levels = new Map<GraphNode, number>();
    const nodes = nodesUnder(roots);
    for (const node of nodes)
      levels.set(node, Math.max(0, ...node.of.map((inner) => levels.get(inner) ?? 0)) + Number(isReduction(node)));
    const byLevel = groupBy(nodes.filter(isReduction), (node) => levels.get(node) ?? 0);
    return [...byLevel].sort(([a], [b]) => a - b).map(([, level]) => this.reducing(level));
  }

  /** Into [0, L), if the field is periodic. */
  wrapped(field: string, x: Term): Term {
    const t = this.terms;
    const { period } = this.layout.places[field];
    if (!period) return x;
    const rest = t.sub(x, t.mul(t.make('floor', [t.div(x, period)]), period));
    // Rounding can leave it a hair outside, which is a hair from 0. What is not finite has become NaN, and stays so.
    return t.select(t.make('or', [t.lt(rest, 0), t.make('le', [period, rest])]), 0, rest);
  }
}

// All that a case runs of its model: initial values, steps and observables.
import type { ModelField } from '../language/equations';
import type { Expression } from '../language/formula';
import { isClustering, nodesUnder, type GraphNode, type NodeKind } from '../language/graph';
import type { Layout } from '../machine/layout';
import { Compiler, type Reducing, type Summing, type Writing } from './compiler';
import { formulaInDistance } from './formulas';
import type { Loop } from './loop';
import type { Instance } from './lower';
import { checkSize, planMemory, type DrawChannel, type NoiseChannel } from './memory';
import { sampleLoop } from './pair-loops';
import { ARGUMENTS, type ParticleLoop, type Store, type Strides } from './particle-loops';
import type { Term } from './terms/terms';

export interface Recipe extends Instance {
  /** The built-in model's, whose initial state is not compiled. */
  layout?: Layout;
  observables: string[];
  dt: number;
  nearRadius: number;
}

/** Writes a field's initial value. */
export interface Starting extends Writing {
  field: string;
  before: Reducing[];
  /** For a value that a table gave. */
  wrap: Loop<ParticleLoop>;
}

export interface Stepping {
  /** The means, maxima and minima that the equations read. */
  held: Reducing[];
  euler: Writing;
  rk4: Writing;
}

/** What is taken over the whole system before an expression can be. */
export interface Preparing {
  /** Gathers positions, for clusters. */
  positions?: Summing;
  clusters: { kind: NodeKind; distance: number; slot: number }[];
  before: Reducing[];
}

export interface Observing extends Preparing {
  /** Needs only one particle. Its results are the observables, in order. */
  last: Reducing;
}

/** Writes a number for each particle, as the first of a row as wide as a particle. */
export interface PerParticle extends Preparing, Writing {}

export interface Program {
  layout: Layout;
  loops: Compiler['loops'];
  strides: Strides;
  /** The fields that have an equation. */
  moving: string[];
  noise: NoiseChannel[];
  draws: DrawChannel[];
  keyDraws: DrawChannel[];
  starts: Starting[];
  stepping: Stepping;
  observing: Observing;
  perParticle?: PerParticle;
  /** Whether any pass finds its pairs by their positions. */
  byPosition: boolean;
  /** The most bytes in a row of any pass. */
  rowBytes: number;
  /** They go at the start of the machine's fixed area. */
  constants: BigUint64Array;
  tables: {
    at: number;
    sample: Loop<(from: number, to: number) => void>;
    formula?: Expression;
    fitted?: Float64Array;
  }[];
}

/** What `stage` means to the `rk4` loop. The two between are 1 and 2. */
export const STAGES = { first: 0, last: 3, lastAndWrap: 4 };

function starting(compiler: Compiler, { name, start }: ModelField): Starting {
  const before = compiler.reductionsUnder([start]);
  const {
    summing,
    values: [value],
  } = compiler.summing([start]);
  const loop = (termAt: (slot: number, c: number) => Term): Loop<ParticleLoop> =>
    compiler.particleLoop({
      pass: summing.pass,
      stores: compiler
        .slotsOfField(name)
        .map((slot, c) => ({ array: 'to', slot, term: compiler.wrapped(name, termAt(slot, c)) })),
    });
  return {
    ...summing,
    field: name,
    before,
    write: loop((_, c) => value[c] ?? value[0]),
    wrap: loop((slot) => compiler.terms.input('from', slot)),
  };
}

function stepping(compiler: Compiler, { equations, dt, nearRadius }: Recipe): Stepping {
  const t = compiler.terms;
  const moving = equations.fields.filter(({ rate }) => rate);
  const roots = moving.map(({ rate }) => rate as GraphNode);
  const { summing, values } = compiler.summing(roots, nearRadius);
  const { pass } = summing;
  const storesOf = (rates: Term[][], write: (field: string, slot: number, rate: Term) => Store[]): Store[] =>
    moving.flatMap(({ name }, k) =>
      compiler.slotsOfField(name).flatMap((slot, c) => write(name, slot, rates[k][c] ?? rates[k][0])),
    );
  const euler = (rates: Term[][], side: 0 | 1): Store[] =>
    storesOf(rates, (field, slot, rate) => [
      { array: 'to', side, slot, term: compiler.wrapped(field, t.add(t.input('from', slot, side), t.mul(rate, dt))) },
    ]);

  const [reach, stage] = [t.input('argument', ARGUMENTS.reach), t.input('argument', ARGUMENTS.stage)];
  const [isLater, isLast] = [t.lt(STAGES.first, stage), t.lt(STAGES.last - 1, stage)];
  const weight = t.select(t.make('andNot', [isLater, isLast]), 2, 1);
  const rk4 = storesOf(values, (field, slot, rate) => {
    const slopes = t.add(t.select(isLater, t.input('slopes', slot), 0), t.mul(weight, rate));
    const next = t.add(t.input('state', slot), t.mul(reach, t.select(isLast, slopes, rate)));
    const wrapped = compiler.wrapped(field, next);
    return [
      { array: 'slopes', slot, term: slopes },
      { array: 'to', slot, term: wrapped === next ? next : t.select(t.eq(stage, STAGES.lastAndWrap), wrapped, next) },
    ];
  });
  const [first, second] = compiler.ofPair(roots);
  return {
    held: compiler.reductionsUnder(roots),
    euler: {
      ...summing,
      write: compiler.particleLoop({ pass, stores: euler(values, 0) }),
      writePairs: compiler.particleLoop({ pass, pairs: true, stores: [...euler(first, 0), ...euler(second, 1)] }),
    },
    rk4: { ...summing, write: compiler.particleLoop({ pass, stores: rk4 }) },
  };
}

function preparing(compiler: Compiler, roots: GraphNode[]): Preparing {
  const clusters = nodesUnder(roots).filter(isClustering);
  return {
    positions: clusters.length ? compiler.summing([], 0, true).summing : undefined,
    clusters: clusters.map((node) => ({
      kind: node.kind,
      distance: compiler.number(node.of[0]),
      slot: compiler.heldSlot(node),
    })),
    before: compiler.reductionsUnder(roots),
  };
}

function observing(compiler: Compiler, { equations, observables }: Recipe): Observing {
  const roots = observables.map((name) => equations.observables.find((own) => own.name === name)?.node as GraphNode);
  return {
    ...preparing(compiler, roots),
    last: compiler.reducing(roots.map((root) => ({ ...root, kind: 'largest', of: [root] }))),
  };
}

function perParticle(compiler: Compiler, root: GraphNode): PerParticle {
  const prepared = preparing(compiler, [root]);
  const { summing, values } = compiler.summing([root]);
  const write = compiler.particleLoop({ pass: summing.pass, stores: [{ array: 'to', slot: 0, term: values[0][0] }] });
  return { ...prepared, ...summing, write };
}

/** Throws `InputError` for what only the case's numbers show. No loop is encoded yet. */
export function compileProgram(recipe: Recipe): Program {
  checkSize(recipe);
  const { layout: own, noise, draws, keyDraws, slotsOf } = planMemory(recipe);
  const layout = recipe.layout ?? own;
  const compiler = new Compiler(recipe, layout, slotsOf, 1 / Math.sqrt(recipe.dt), draws.length + keyDraws.length);
  const starts = recipe.layout ? [] : recipe.equations.startOrder.map((field) => starting(compiler, field));
  const [steps, observed] = [stepping(compiler, recipe), observing(compiler, recipe)];
  const valued = recipe.equations.perParticle && perParticle(compiler, recipe.equations.perParticle);
  const passes = [
    ...starts.flatMap((start) => [start, ...start.before]),
    steps.euler,
    ...steps.held,
    ...observed.before,
    observed.positions,
    ...(valued ? [valued, valued.positions, ...valued.before] : []),
  ];
  const places = compiler.places();
  return {
    layout,
    loops: compiler.loops,
    strides: compiler.strides,
    moving: recipe.equations.fields.filter(({ rate }) => rate).map(({ name }) => name),
    noise,
    draws,
    keyDraws,
    starts,
    stepping: steps,
    observing: observed,
    perParticle: valued,
    byPosition: passes.some((each) => each?.pass.byPosition),
    rowBytes: Math.max(...passes.map((each) => each?.pass.rowBytes ?? 0)),
    constants: BigUint64Array.from([...places.constants.keys()].flatMap(({ bits = 0n }) => [bits, bits])),
    tables: compiler.tables.map(({ node, square, direct }, k) => ({
      at: places.tables[k],
      formula: recipe.isGuarded ? formulaInDistance(node, (constant) => compiler.number(constant)) : undefined,
      sample: compiler.loop(() => sampleLoop(places, square, direct)),
    })),
  };
}

// A model that was typed as equations, as the engine sees it.
import { once } from '../base/once';
import type { Costs, Culprits, Model } from '../case/model';
import { needsReference, standardObservables, type Observable, type Observables } from '../case/observables';
import type { CommonParameters } from '../case/parameters';

import { constantOf, planMemory } from '../compile/memory';
import type { Program } from '../compile/program';
import { isRadial, reachOf } from '../compile/radial';
import type { Equations } from '../language/equations';
import { isDistance } from '../language/functions';
import { isClustering, isPartnerSum, nodesUnder, weightOf, type GraphNode } from '../language/graph';
import type { Layout } from '../machine/layout';
import { Keys } from './keys';
import { LoadedProgram } from './loaded-program';
import { batchByOf, equationsOf, instanceOf, nearRadiusOf, programOf, type TypedParameters } from './parameters';
import { TypedSolver } from './solver';
import { Sums } from './sums';
import { Evaluator } from './evaluator';

const tables = new WeakMap<Equations, Observables>();

/** The model's own stand in for any standard ones of the same name. */
export function observablesOf(equations: Equations): Observables {
  const own = equations.observables.map(({ name, help }): [string, Observable] => [
    name,
    { kind: 'own', field: '', label: name, help },
  ]);
  const table = tables.get(equations) ?? { ...standardObservables(equations.fields), ...Object.fromEntries(own) };
  tables.set(equations, table);
  return table;
}

/** In open space nothing is known of the density, so a particle is taken to have this many neighbours. */
const USUAL_NEIGHBOURS = 50;

/** About how many others are within `reach` of a particle. */
function neighboursWithin(parameters: TypedParameters, reach: number): number {
  const { particles } = parameters;
  const { period, width } = planMemory(instanceOf(parameters)).layout.places.x;
  return period
    ? particles * Math.min(1, (2 * reach) / period) ** Math.min(3, width)
    : Math.min(particles, USUAL_NEIGHBOURS);
}

/** Of the partner sums under `roots`, and of the rest. */
function costsUnder(parameters: TypedParameters, roots: GraphNode[]): Costs {
  const { particles, dimension, summation } = parameters;
  const secondsOf = (nodes: GraphNode[]): number =>
    nodes.reduce((sum, node) => sum + weightOf(node, dimension), 0) * 6e-11;
  const outside = nodesUnder(roots, isPartnerSum);
  const sums = outside.filter(isPartnerSum);
  const inside = nodesUnder(
    sums.flatMap(({ of }) => of),
    isRadial,
  );
  const pair = sums.length
    ? 1e-9 + secondsOf(inside) + (inside.some((node) => isRadial(node) && !isDistance(node)) ? 1e-9 : 0)
    : 0;
  const particle = 1e-9 + secondsOf(outside);
  const direct = ((particles * particles) / 2) * pair;
  const instance = instanceOf(parameters);
  const reach = reachOf(sums, (cutoff) => constantOf(instance, cutoff));
  const listed = (radius: number): number =>
    particles * (4e-8 + (neighboursWithin(parameters, radius) / 2) * (3e-9 + pair));
  const usesCells = summation === 'cells' && reach < Infinity;
  const near = nearRadiusOf(parameters) ? listed(nearRadiusOf(parameters)) / particles : 0;
  return {
    pair,
    particle: particle + near,
    all: particles * particle + (usesCells ? Math.min(direct, listed(reach)) : direct),
  };
}

/** Seconds of one core for the own observables of one record. */
function observingSeconds(parameters: TypedParameters): number {
  const { equations } = instanceOf(parameters);
  const roots = equations.observables
    .filter(({ name }) => parameters.observables.includes(name))
    .map(({ node }) => node);
  const clusters = nodesUnder(roots).filter(isClustering).length;
  return roots.length ? 3e-7 + costsUnder(parameters, roots).all + clusters * parameters.particles * 2e-7 : 0;
}

/** Seconds of one core for the keys of one period. */
function keySeconds(parameters: TypedParameters): number {
  const asked = batchByOf(parameters);
  if (!asked) return 0;
  const { perParticle } = equationsOf(parameters.model.equations, parameters.definitions, asked);
  return costsUnder(parameters, [perParticle as GraphNode]).all;
}

function causeOf(
  { reference, dt }: CommonParameters,
  table: Observables,
  { fields, observable = '' }: Culprits,
  t: number,
): string {
  if (fields.length)
    return `${fields.length > 1 ? 'The fields' : 'The field'} ${fields.join(' and ')} became NaN or too large by t = ${t}. ${t ? `Look for a division by zero, as where two particles meet, or the root of a negative number in the equations, or try a dt below ${dt}` : 'Check the initial values'}.`;
  if (!needsReference(table[observable]))
    return `The observable ${observable} was not finite at t = ${t}. Guard it with if(…), or record another.`;
  const why =
    reference === 'exact' ? 'The equations may jump or blow up there; try reference "same"' : `Try a dt below ${dt}`;
  return `The reference that ${observable} needs was not finite at t = ${t}. ${why}.`;
}

/** `layout` is the built-in model's, where that is run as text. */
export function typedModel(parameters: TypedParameters, layout?: Layout): Model {
  const { particles, integrator, model } = parameters;
  const equations = equationsOf(model.equations, parameters.definitions);
  const observables = observablesOf(equations);
  const memory = once(() => planMemory(instanceOf(parameters)));
  return {
    text: model,
    fields: equations.fields,
    observables,
    noisy: equations.noise !== undefined,
    alone: nearRadiusOf(parameters) > 0,
    layout: () => layout ?? memory().layout,
    costs: () => ({
      ...costsUnder(
        parameters,
        equations.fields.flatMap(({ rate }) => rate ?? []),
      ),
      record: observingSeconds(parameters),
      keys: keySeconds(parameters),
    }),
    workBytes(_together, exact) {
      const program = programOf(parameters, model, { layout });
      const copies = exact ? 4 : integrator === 'rk4' ? 2 : 0;
      return (
        particles *
        (8 * (copies * program.layout.stride + program.strides.draws) +
          program.rowBytes / 2 +
          (program.noise.length ? 28 : 12))
      );
    },
    solver: (stage) =>
      new TypedSolver(parameters, programOf(parameters, model, { layout, stream: stage.stream }), stage),
    causeOf: (culprits, t) => causeOf(parameters, observables, culprits, t),
  };
}

/** What the built-in model's own observables and `batchBy` are written against. */
export const FLOCK_AS_TEXT = { equations: 'vector x = 0\nvector v = 0', parameters: {} };

/** The hand-tuned model, which keeps its bits, with compiled observables and keys that read its particles. */
export function withExpressions(tuned: Model, parameters: CommonParameters): Model {
  const observables = observablesOf(equationsOf(FLOCK_AS_TEXT.equations, parameters.definitions));
  const asText: TypedParameters = { ...parameters, model: FLOCK_AS_TEXT, summation: 'cells' };
  const program = (stream?: number): Program =>
    programOf(parameters, FLOCK_AS_TEXT, { layout: tuned.layout(), stream });
  return {
    ...tuned,
    observables,
    costs: () => ({
      ...tuned.costs(),
      record: observingSeconds(asText),
      keys: keySeconds(asText),
    }),
    workBytes: (together, exact) =>
      tuned.workBytes(together, exact) +
      parameters.particles * (12 + 8 * program().strides.draws + program().rowBytes / 2),
    solver(stage) {
      const loaded = new LoadedProgram(stage, program(stage.stream));
      const evaluator = new Evaluator(loaded, new Sums(loaded, true));
      const keys = loaded.program.perParticle && new Keys(parameters, loaded, evaluator, loaded.program.perParticle);
      const solver = tuned.solver(stage);
      return {
        ...solver,
        begin: (first, count) => (keys?.begin(first, count), solver.begin(first, count)),
        observe: (g, t) => evaluator.observe(g, t),
        keys: keys && ((period) => keys.write(period)),
      };
    },
    causeOf: (culprits, t) =>
      observables[culprits.observable ?? '']?.kind === 'own'
        ? causeOf(parameters, observables, culprits, t)
        : tuned.causeOf(culprits, t),
  };
}

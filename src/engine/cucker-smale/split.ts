// The built-in model with a near radius. The tuned loops have no cell lists, so it is compiled from its equations.
import type { Model } from '../case/model';
import { formulaText } from '../language/formula';
import { FLOCK_AS_TEXT, typedModel } from '../typed/model';
import { expressionOf } from './kernels';
import { cuckerSmale } from './model';
import type { CuckerSmaleParameters } from './parameters';
import { flockPlacer } from './solver';

export function splitCuckerSmale(parameters: CuckerSmaleParameters): Model {
  const { coupling, kernel } = parameters.model;
  const tuned = cuckerSmale(parameters);
  const psi = formulaText(expressionOf(kernel));
  const equations = `${FLOCK_AS_TEXT.equations}\ndx/dt = v\ndv/dt = ${coupling} * mean_j(${psi} * (v_j - v))`;
  const typed = typedModel(
    { ...parameters, model: { equations, parameters: {} }, summation: 'direct' },
    tuned.layout(),
  );
  return {
    ...typed,
    text: tuned.text,
    contracting: tuned.contracting,
    // The reference is still the tuned full system.
    costs: () => ({ ...typed.costs(), all: tuned.costs().all }),
    workBytes: (together, exact) => Math.max(typed.workBytes(together, exact), tuned.workBytes(together, exact)),
    solver: (stage) => Object.assign(typed.solver(stage), { place: flockPlacer(parameters, stage) }),
    causeOf: (culprits, t) => (culprits.fields.length ? tuned : typed).causeOf(culprits, t),
  };
}

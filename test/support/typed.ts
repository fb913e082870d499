import { substepsOf } from '../../src/engine/case/parameters';
import { advancePlainly } from '../../src/engine/language/plain/advance';
import { turnsKey } from '../../src/engine/language/plain/evaluate';
import { methodOf } from '../../src/engine/methods';
import { stepperOf } from '../../src/engine/run/stepper';
import { equationsOf, nearRadiusOf } from '../../src/engine/typed/parameters';
import { caseOf } from './engine';

export const lines = (...equations) => ({ equations });

/** A state as the plain evaluator takes it, and back. */
export const particlesOf = ({ particles, fields }) =>
  Array.from({ length: particles }, (_, i) =>
    Object.fromEntries(
      Object.entries(fields).map(([name, values]) => {
        const width = values.length / particles;
        return [name, [...values.subarray(i * width, (i + 1) * width)]];
      }),
    ),
  );
export const flat = (particles) =>
  particles.flatMap((own) =>
    Object.entries(own).flatMap(([name, values]) => (name.startsWith(turnsKey('')) ? [] : values)),
  );

/** The keys of a design that starts from these fields, each with a list for each particle. */
export function startingWith(start) {
  const [fields, columns] = [Object.keys(start), Object.values(start)];
  const rows = columns[0].map((_, i) => columns.flatMap((values) => values[i]));
  return { initial: { file: 'given' }, copies: [{ file: 'given', fields, rows }] };
}

export function situationOf({ model, definitions, dimension }, particles, t) {
  return {
    equations: equationsOf(model.equations, definitions),
    parameters: model.parameters,
    dimension,
    particles,
    t,
  };
}

export function plainPeriodOfCase(parameters, particles, period, batches, more = {}) {
  return advancePlainly({
    ...situationOf(parameters, particles, period * parameters.tau),
    traits: methodOf(parameters),
    batches,
    integrator: parameters.integrator,
    dt: parameters.dt,
    substeps: substepsOf(parameters),
    nearRadius: nearRadiusOf(parameters),
    ...more,
  });
}

/** The value of an expression of the fields a and b, in the compiled loops. */
export function compiledValues(expression, a, b = a) {
  const subject = caseOf({
    model: lines('scalar a = 0', 'scalar b = 0', `scalar y = ${expression}`),
    ...startingWith({ a: [0, 0], b: [0, 0] }),
    method: 'full',
  });
  const given = { particles: a.length, dimension: 1, fields: { a: Float64Array.from(a), b: Float64Array.from(b) } };
  return [
    ...stepperOf({ ...subject, parameters: { ...subject.parameters, particles: a.length }, given }, 1).state().fields.y,
  ];
}

// One case's parameters, its model, and what follows from the two.
import type * as z from 'zod';
import type { Model } from '../case/model';
import { needsClocks, needsReference, type Observable } from '../case/observables';
import { periodsOf, recordsOf, type CommonParameters } from '../case/parameters';
import { cuckerSmale } from '../cucker-smale/model';
import type { CuckerSmaleParameters } from '../cucker-smale/parameters';
import { chooseSummation } from '../cucker-smale/summation';
import { isFull, methodOf } from '../methods';
import type { ReferenceNeed } from '../record/recorder';
import { typedModel, withOwnObservables } from '../typed/model';
import type { TypedParameters } from '../typed/parameters';
import type { parametersSchema } from './schema';

type Written = z.output<typeof parametersSchema>;

/** What planning settles, whatever the model. */
export type Settled = Pick<CommonParameters, 'particles' | 'dimension' | 'dt' | 'observables' | 'definitions'>;

export type BuiltInCase = Omit<Written, 'model' | 'summation'> & CuckerSmaleParameters;

export type TypedCase = Omit<Written, 'model' | 'summation' | 'initial'> &
  TypedParameters & { initial: Omit<Written['initial'], 'distribution' | 'positionScale' | 'velocityScale'> };

export type Parameters = BuiltInCase | TypedCase;

export function isBuiltIn(parameters: Parameters): parameters is BuiltInCase {
  return !('equations' in parameters.model);
}

/** The one place that picks the physics. */
export function modelOf(parameters: Parameters): Model {
  if (!isBuiltIn(parameters)) return typedModel(parameters);
  return parameters.definitions ? withOwnObservables(cuckerSmale(parameters), parameters) : cuckerSmale(parameters);
}

export function observableOf(parameters: Parameters, name: string): Observable {
  const { observables, fields } = modelOf(parameters);
  const { kind, field, label } = observables[name];
  const isSliced =
    kind === 'wasserstein' && parameters.dimension > 1 && fields.some((each) => each.name === field && each.vector);
  return isSliced ? { ...observables[name], label: `${label}, sliced` } : observables[name];
}

/** Whether all replicates have the same full system, with the same start and no noise. */
export function hasOneFullSystem(parameters: Parameters): boolean {
  return !parameters.initial.perReplicate && !modelOf(parameters).noisy;
}

export function runsOf(parameters: Parameters): number {
  return isFull(parameters) && hasOneFullSystem(parameters) ? 1 : parameters.replicates;
}

/** The case as the full system, recording nothing. */
export function fullSystemOf<P extends Parameters>(parameters: P): P {
  return { ...parameters, method: 'full', observables: [] };
}

/** Undefined if no observable needs a reference, or the run is its own. */
export function referenceNeed(parameters: Parameters): ReferenceNeed | undefined {
  const { particles, batchSize, reference } = parameters;
  const { observables, fields } = modelOf(parameters);
  const comparing = parameters.observables.map((name) => observables[name]).filter(needsReference);
  if (!comparing.length || (isFull(parameters) && reference === 'same')) return undefined;
  const clocks = methodOf(parameters).sequential && comparing.some(needsClocks);
  const periods = periodsOf(parameters);
  // A clock is binomial with mean `periods`, and passes this with a chance below 10⁻²⁰.
  const horizon = Math.min(
    Math.ceil(periods + 10 * Math.sqrt(periods) + 35),
    Math.floor((periods * particles) / batchSize),
  );
  return {
    fields: fields.map(({ name }) => name).filter((name) => comparing.some(({ field }) => field === name)),
    clocks,
    frames: clocks ? horizon + 1 : recordsOf(parameters),
  };
}

/** The case with its way of taking the full sum chosen. */
export function withSummation(parameters: BuiltInCase, asked: 'auto' | 'direct' | 'fast'): BuiltInCase {
  const sumsAll =
    isFull(parameters) || parameters.batchSize === parameters.particles || referenceNeed(parameters) !== undefined;
  return chooseSummation(parameters, asked, sumsAll);
}

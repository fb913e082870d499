// The size below which an observable is only rounding, so that no order may be fitted through it.
import { ROUNDING } from '../analysis/ensemble';
import { measureOf } from '../analysis/statistics';
import { curveOf, largest, type Summarised } from '../analysis/summary';
import { needsReference } from '../case/observables';
import type { Subject } from '../design/cases';
import { observableOf } from '../design/parameters';
import { Machine } from '../machine/machine';
import { shrunk } from './start';
import { stepperOf } from './stepper';

const SAMPLED_PARTICLES = 256;

/** An `exact` reference errs by up to this much in a step. */
const EXACT_STEP = 1e-12;

/** What compares fields is held against their size at the start, and any other observable against its own peak. */
export function roundOffOf(subject: Subject, data: Summarised, observable: string, machine?: Machine): number {
  const { parameters } = subject;
  const known = observableOf(parameters, observable);
  if (!known.field) return ROUNDING * largest(curveOf(data, observable, 'rms'));
  const values = stepperOf(shrunk(subject, SAMPLED_PARTICLES), 1, machine).state().fields[known.field];
  const share = needsReference(known) && parameters.reference === 'exact' ? EXACT_STEP : ROUNDING;
  return (share * measureOf(values, 'rms')) ** (known.kind === 'ssd' || known.kind === 'energy' ? 2 : 1);
}

// Runs a slice of one case's replicates.
import { sharesReference } from '../design/cost';
import { periodsOf, referenceNeed, valuesOf, type Parameters } from '../design/parameters';
import { failureAt, likelyCause, type Failure } from './failure';
import { Machine, interleave, type Setting } from './machine';
import { computeReference, frameOf, type Reference } from './reference';
import { Stepper, initialState, referenceSetting, type Subject } from './stepper';

export interface Slice extends Subject {
  /** The first replicate, from 1. */
  first: number;
  count: number;
  /** Computed here if it is needed and not given. */
  reference?: Reference;
}

export interface SliceResult {
  /** By [replicate][observable][record]. */
  series: Float64Array<ArrayBuffer>;
  failures: Failure[];
}

/** Replicates side by side should fit the first-level cache. */
const GROUP_BYTES = 32768;
const LARGEST_GROUP = 32;

/** For references that are not shared, which advance beside the run. */
let companion: Machine | undefined;

export function sliceSetting({ parameters, count }: Pick<Slice, 'parameters' | 'count'>): Setting {
  const alone = referenceNeed(parameters) && !sharesReference(parameters);
  const fitting = Math.min(
    GROUP_BYTES / (parameters.particles * parameters.dimension * 16),
    1e6 / valuesOf(parameters),
  );
  return {
    parameters,
    group: alone
      ? 1
      : Math.min(count, LARGEST_GROUP, Math.max(parameters.particles <= 4096 ? 2 : 1, Math.floor(fitting))),
  };
}

function followReference(machine: Machine, parameters: Parameters, reference: Reference): Machine['beforeRecord'] {
  const length = parameters.particles * parameters.dimension;
  const target = machine.doubles(machine.wasm.referenceAt(), 2 * length).fill(0);
  const clocks = referenceNeed(parameters)?.clocks;
  if (clocks) machine.doubles(machine.wasm.pathAt(), reference.v.length).set(reference.v);
  return (index, period) => {
    const { x, v } = frameOf(reference, clocks ? period : index, length);
    interleave(target, x, v);
  };
}

function ownReference(machine: Machine, subject: Subject, replicate: number): Machine['beforeRecord'] {
  const { parameters } = subject;
  const beside = (companion ??= new Machine());
  if (referenceNeed(parameters)?.clocks)
    return followReference(machine, parameters, computeReference(beside, subject, replicate));
  const stepper = new Stepper(beside, referenceSetting(parameters), initialState(subject, replicate), replicate);
  const target = machine.doubles(machine.wasm.referenceAt(), beside.replicate(0).length);
  return (_index, period) => target.set(stepper.advanceTo(period).machine.replicate(0));
}

/** `onPeriod` hears how far the current replicates are, at each record. */
export function simulate(machine: Machine, slice: Slice, onPeriod?: (period: number) => void): SliceResult {
  const { parameters, first, count } = slice;
  const { wasm } = machine;
  const shared = sharesReference(parameters) ? (slice.reference ?? computeReference(machine, slice)) : undefined;
  const setting = sliceSetting(slice);
  machine.configure(setting);
  const follow = shared && followReference(machine, parameters, shared);
  const common = parameters.initial.perReplicate ? undefined : initialState(slice, first);
  const values = valuesOf(parameters);
  const result: SliceResult = { series: new Float64Array(count * values), failures: [] };
  let cause: string | undefined;

  for (let done = 0; done < count; done += setting.group) {
    const size = Math.min(setting.group, count - done);
    for (let g = 0; g < size; g++) machine.writeState(g, common ?? initialState(slice, first + done + g));
    const bring =
      follow ?? (referenceNeed(parameters) && ownReference(machine, { parameters, given: common }, first + done));
    machine.beforeRecord = (index, period) => {
      bring?.(index, period);
      onPeriod?.(period);
    };
    wasm.begin(parameters.seed, first + done, size);
    wasm.run(periodsOf(parameters), parameters.recordEvery);
    result.series.set(machine.doubles(wasm.seriesAt(), size * values), done * values);
    machine.integers(wasm.failuresAt(), size).forEach((record, g) => {
      if (record >= 0)
        result.failures.push(failureAt(parameters, first + done + g, record, (cause ??= likelyCause(parameters))));
    });
  }
  // The callback holds the reference, which may be large.
  machine.beforeRecord = () => {};
  return result;
}

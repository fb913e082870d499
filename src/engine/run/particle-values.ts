// A number for each particle of a state: an expression in the model's language, or `cluster(R)`.
import { quote, refuse } from '../base/errors';
import { rowOf } from '../base/state';
import { rowsAt, type ParticleValues } from '../case/model';
import type { Summing } from '../compile/compiler';
import type { Valuing } from '../compile/program';
import type { Subject } from '../design/cases';
import { isBuiltIn } from '../design/parameters';
import type { ModelText } from '../language/statements';
import { readField, writeFields } from '../machine/layout';
import { Machine } from '../machine/machine';
import { Draws } from '../methods/draws';
import { Loaded } from '../typed/loaded';
import { FLOCK_AS_TEXT } from '../typed/model';
import { equationsOf, programOf } from '../typed/parameters';
import { Sums } from '../typed/sums';
import { Whole } from '../typed/whole';

function bySize(labels: Float64Array): Float64Array {
  const sizes = new Map<number, number>();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  const ranks = new Map([...sizes].sort(([, a], [, b]) => b - a).map(([label], k) => [label, k + 1]));
  return labels.map((label) => ranks.get(label) as number);
}

/** It takes the machine for itself. Throws `InputError`. */
export function particleValues(
  { parameters, stream }: Subject,
  asked: ModelText,
  machine = new Machine(),
): ParticleValues {
  const text = asked.text.replace(/^\s*cluster(?=\s*\()/, 'clusters');
  const areClusters = text !== asked.text;
  const model = isBuiltIn(parameters) ? FLOCK_AS_TEXT : parameters.model;
  const source = { ...asked, text };
  const program = programOf({ ...parameters, observables: [], nearRadius: 0 }, model, { asked: source, stream });
  const valuing = program.valuing as Valuing;
  if (areClusters && equationsOf(model.equations, parameters.definitions, source).perParticle?.kind !== 'clusters')
    refuse(
      asked.field,
      `${quote(asked.text)} is not allowed. Write cluster(R) alone, with the distance that joins two particles.`,
    );
  const { particles, dimension } = parameters;
  const { stride } = program.layout;
  const system = { particles, dimension, stride, replicates: 1 };
  machine.reset();
  const stage = {
    machine,
    system,
    exact: false,
    stream,
    state: machine.allocateSystem(system),
    everyone: () => draws.everyone(0),
  };
  const draws: Draws = new Draws(machine, system);
  const loaded = new Loaded(stage, program);
  const sums = new Sums(loaded, true);
  const whole = new Whole(loaded, sums);
  const out = machine.doubles(machine.allocate(8 * particles * stride), particles * stride);
  draws.begin(0, 1, 1);
  return {
    areClusters,
    of(state, t) {
      if (!rowOf(state, 0).every(Number.isFinite)) return new Float64Array(particles).fill(NaN);
      writeFields(rowsAt(stage, 0), program.layout, state.fields);
      if (!areClusters) {
        whole.value(valuing, 0, t, out.byteOffset);
        return readField(out, stride, { offset: 0, step: 1, width: 1, period: 0 });
      }
      const positions = valuing.positions as Summing;
      sums.clusters(positions, { g: 0, from: stage.state, t }, valuing.clusters[0].distance, false);
      sums.labelClusters(positions, out.byteOffset);
      return bySize(out.subarray(0, particles));
    },
  };
}

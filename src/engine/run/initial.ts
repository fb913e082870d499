// What `initial` does to a state besides drawing or reading it.
import type { State } from '../base/state';
import { isRead } from '../design/effects';
import type { Parameters } from '../design/parameters';
import type { Layout } from '../machine/layout';

/** The table's state in the model's units. The stored copy stays as it was read. */
export function inUnits(given: State | undefined, { units }: Parameters['initial']): State | undefined {
  if (!given || !units) return given;
  const { length = 1, time = 1 } = units;
  const { x, v } = given.fields;
  return {
    ...given,
    fields: {
      ...given.fields,
      ...(x && { x: x.map((value) => length * value) }),
      ...(v && { v: v.map((value) => (length * value) / time) }),
    },
  };
}

/** Centres the velocities of one replicate's rows, and then adds the mean that is asked for. */
export function shiftVelocities(rows: Float64Array, { stride, places }: Layout, parameters: Parameters): void {
  const { meanVelocity } = parameters.initial;
  const centre = parameters.initial.centre && isRead(parameters, 'initial.centre');
  for (let c = 0; (centre || meanVelocity) && c < places.v.width; c++) {
    const first = places.v.offset + c * places.v.step;
    let sum = 0;
    for (let k = first; centre && k < rows.length; k += stride) sum += rows[k];
    for (let k = first; k < rows.length; k += stride)
      rows[k] = rows[k] - sum / parameters.particles + (meanVelocity?.[c] ?? 0);
  }
}

// The table of particles, replayed.
import type { StoredCase } from '../../../../contract/experiments';
import { modelOf, once, rowOf, stateColumns, timeOfPeriod, widthOf, type Frame } from '../../../../engine';
import { listArray, type NamedArray } from '../../../formats/arrays';
import type { Block, Rows } from '../../../formats/rows';
import { idsOf } from '../../../store/states';
import { caseAxis } from './arrays';
import { BLOCK, periodsIn, replaysIn, replicatesIn, type Table, type TableScope } from './scope';

/** States up to this size are replayed once, and larger ones once for each field. */
const HELD_BYTES = 2.5e8;

/** Each chosen replicate's frames at the chosen times. */
function* framesIn(scope: TableScope, stored: StoredCase): Generator<{ replicate: number; frame: Frame }> {
  for (const { replicate, trajectory } of replaysIn(scope, stored))
    for (const frame of trajectory.frames(periodsIn(scope, stored))) yield { replicate, frame };
}

function rows(scope: TableScope): Rows {
  const columnsOf = ({ parameters }: StoredCase): string[] =>
    stateColumns(modelOf(parameters).fields, parameters.dimension);
  const names = [...new Set(scope.cases.flatMap(columnsOf))];
  const ids = scope.cases.map(({ stateId }) => idsOf(scope.db, stateId));
  function* blocks(): Generator<Block> {
    for (const [k, stored] of scope.cases.entries()) {
      const places = names.map((name) => columnsOf(stored).indexOf(name));
      for (const { replicate, frame: state } of framesIn(scope, stored)) {
        const labels = [...stored.labels, replicate, state.t];
        for (let from = 0; from < state.particles; from += BLOCK) {
          const numbers = Array.from({ length: Math.min(BLOCK, state.particles - from) }, (_, i) => from + i + 1);
          const rows = numbers.map((number) => rowOf(state, number - 1));
          const columns = places.map((place) => (place < 0 ? undefined : rows.map((each) => each[place])));
          yield {
            labels,
            columns: [numbers, ...columns, ...(ids.some(Boolean) ? [ids[k]?.slice(from, from + BLOCK)] : [])],
          };
        }
      }
    }
  }
  const added = ids.some(Boolean) ? [names.includes('track') ? 'track_' : 'track'] : [];
  return { header: [...scope.labels, 'replicate', 't', 'particle', ...names, ...added], blocks: blocks() };
}

/** Experiments may differ in every length, so with several each has its arrays under its number, as in `2/x`. */
function arrays(scope: TableScope): NamedArray[] {
  const arrays = scope.cases.flatMap((stored) => {
    const { parameters } = stored;
    const { particles, dimension } = parameters;
    const [replicates, periods] = [replicatesIn(scope, stored), periodsIn(scope, stored)];
    const { fields } = modelOf(parameters);
    const bytes = 8 * replicates.length * periods.length * particles * stateColumns(fields, dimension).length;
    const held = once(() => [...framesIn(scope, stored)]);
    const ids = idsOf(scope.db, stored.stateId);
    const own = [
      ...fields.map((field): NamedArray => ({
        name: field.name,
        type: '<f8',
        shape: [replicates.length, periods.length, particles, widthOf(field, dimension)],
        pieces: () =>
          Iterator.from(bytes <= HELD_BYTES ? held() : framesIn(scope, stored)).map(
            ({ frame }) => frame.fields[field.name],
          ),
      })),
      listArray('replicate', replicates, true),
      listArray(
        't',
        periods.map((period) => timeOfPeriod(parameters, period)),
      ),
      ...(ids ? [listArray('track', ids)] : []),
    ];
    return scope.cases.length > 1
      ? own.map((array) => ({ ...array, name: `${stored.experimentId}/${array.name}` }))
      : own;
  });
  return [...arrays, ...caseAxis(scope), listArray('axes', ['replicate', 't', 'particle', 'component'])];
}

export const states: Table = {
  rows,
  arrays,
  size: (scope, stored) =>
    replicatesIn(scope, stored).length *
    stored.parameters.particles *
    modelOf(stored.parameters).layout().stride *
    periodsIn(scope, stored).length,
};

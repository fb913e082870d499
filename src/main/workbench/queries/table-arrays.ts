// The tables of some experiments, as arrays with named axes. `axes` has the names, and each name its values.
import {
  OUTCOME_STATISTICS,
  STATISTICS,
  curveOf,
  modelOf,
  observableIn,
  once,
  runsOf,
  stateColumns,
  timeOfPeriod,
  timesOf,
  widthOf,
} from '../../../engine';
import { listArray, npzChunks, type NamedArray } from '../../formats/npz';
import type { Block } from '../../formats/rows';
import { idsOf } from '../../store/states';
import { summaryOf } from '../../store/summaries';
import type { Chunks } from '../../system/write';
import { storedOutcomes } from './outcomes';
import {
  observablesIn,
  periodsIn,
  picked,
  recordsIn,
  replicatesIn,
  statesIn,
  storedRunsIn,
  type Covered,
  type TableScope,
} from './table-scope';
import { outcomeSummariesIn, tableRows } from './tables';

/** States up to this size are replayed once, and larger ones once for each field. */
const HELD_BYTES = 2.5e8;

const blank = (length: number): Float64Array => new Float64Array(length).fill(NaN);

function padded(values: ArrayLike<number>, length: number): Float64Array {
  const row = blank(length);
  row.set(values);
  return row;
}

function caseAxis({ labels, keys, cases }: TableScope): NamedArray[] {
  return labels.map((name, c) =>
    listArray(
      name,
      cases.map((stored) => stored.labels[c]),
      !keys.includes(name),
    ),
  );
}

/** Where cases differ in their times, `t` has a row for each, and what is past a case's end is NaN. */
function timeAxis(scope: TableScope): NamedArray {
  const times = scope.cases.map((stored) => picked(timesOf(stored.parameters), recordsIn(scope, stored)));
  if (new Set(times.map(String)).size === 1) return listArray('t', times[0]);
  const length = times.reduce((most, own) => Math.max(most, own.length), 0);
  return {
    name: 't',
    type: '<f8',
    shape: [times.length, length],
    pieces: () => times.map((own) => padded(own, length)),
  };
}

function replicateAxis(scope: TableScope): number[] {
  const largest = scope.cases.reduce((most, other) =>
    runsOf(other.parameters) > runsOf(most.parameters) ? other : most,
  );
  return replicatesIn(scope, largest);
}

/** `inner` is the shape after the axis of cases. */
function overCases(
  scope: TableScope,
  name: string,
  inner: number[],
  of: (stored: Covered) => Iterable<ArrayLike<number>>,
): NamedArray {
  return {
    name,
    type: '<f8',
    shape: [scope.cases.length, ...inner],
    pieces: () => Iterator.from(scope.cases).flatMap((stored) => Iterator.from(of(stored))),
  };
}

function summary(scope: TableScope): NamedArray[] {
  const t = timeAxis(scope);
  const length = t.shape.at(-1) as number;
  const summaries = new Map(scope.cases.map((stored) => [stored, once(() => summaryOf(scope.db, stored).statistics)]));
  const arrays = observablesIn(scope).map((name) =>
    overCases(scope, name, [length, STATISTICS.length], (stored) => {
      const { parameters } = stored;
      if (!stored.runs || !parameters.observables.includes(name)) return [blank(length * STATISTICS.length)];
      const data = { parameters, summary: summaries.get(stored)?.() as Float64Array };
      const curves = STATISTICS.map((each) =>
        padded(picked(curveOf(data, name, each), recordsIn(scope, stored)), length),
      );
      return Array.from({ length }, (_, k) => curves.map((curve) => curve[k]));
    }),
  );
  return [
    ...arrays,
    ...caseAxis(scope),
    t,
    listArray('statistic', STATISTICS),
    listArray('axes', ['case', 't', 'statistic']),
  ];
}

function runs(scope: TableScope): NamedArray[] {
  const [t, replicates] = [timeAxis(scope), replicateAxis(scope)];
  const length = t.shape.at(-1) as number;
  const arrays = observablesIn(scope).map((name) =>
    overCases(scope, name, [replicates.length, length], function* (stored) {
      const { parameters } = stored;
      const [records, missing] = [recordsIn(scope, stored), blank(length)];
      let k = 0;
      for (const { replicate, series } of parameters.observables.includes(name) ? storedRunsIn(scope, stored) : []) {
        if (replicate > replicates[replicates.length - 1]) break;
        while (replicates[k++] < replicate) yield missing;
        const own = picked(observableIn(parameters, series, name), records);
        yield own.length === length ? own : padded(own, length);
      }
      while (k++ < replicates.length) yield missing;
    }),
  );
  return [
    ...arrays,
    ...caseAxis(scope),
    listArray('replicate', replicates, true),
    t,
    listArray('axes', ['case', 'replicate', 't']),
  ];
}

function outcomes(scope: TableScope): NamedArray[] {
  const replicates = replicateAxis(scope);
  const arrays = scope.outcomes.map(({ name }, c) =>
    overCases(scope, name, [replicates.length], (stored) => {
      const found = storedOutcomes(scope.db, stored.experiment, stored, scope.outcomes);
      const all = blank(runsOf(stored.parameters) + 1);
      found.replicates.forEach((replicate, k) => (all[replicate] = found.columns[c][k]));
      return [replicates.map((replicate) => all[replicate] ?? NaN)];
    }),
  );
  return [
    ...arrays,
    ...caseAxis(scope),
    listArray('replicate', replicates, true),
    listArray('axes', ['case', 'replicate']),
  ];
}

function outcomeSummary(scope: TableScope): NamedArray[] {
  const summaries = new Map(scope.cases.map((stored) => [stored, outcomeSummariesIn(scope, stored)]));
  const arrays = scope.outcomes.map(({ name }, c) =>
    overCases(scope, name, [OUTCOME_STATISTICS.length], (stored) => [
      OUTCOME_STATISTICS.map((each) => summaries.get(stored)?.[c][each] ?? NaN),
    ]),
  );
  return [
    ...arrays,
    ...caseAxis(scope),
    listArray('statistic', OUTCOME_STATISTICS),
    listArray('axes', ['case', 'statistic']),
  ];
}

/** Experiments may differ in every length, so with several each has its arrays under its number, as in `2/x`. */
function states(scope: TableScope): NamedArray[] {
  const arrays = scope.cases.flatMap((stored) => {
    const { parameters } = stored;
    const { particles, dimension } = parameters;
    const [replicates, periods] = [replicatesIn(scope, stored), periodsIn(scope, stored)];
    const { fields } = modelOf(parameters);
    const bytes = 8 * replicates.length * periods.length * particles * stateColumns(fields, dimension).length;
    const held = once(() => [...statesIn(scope, stored)]);
    const ids = idsOf(scope.db, stored.stateId);
    const own = [
      ...fields.map((field): NamedArray => ({
        name: field.name,
        type: '<f8',
        shape: [replicates.length, periods.length, particles, widthOf(field, dimension)],
        pieces: () =>
          Iterator.from(bytes <= HELD_BYTES ? held() : statesIn(scope, stored)).map(
            ({ state }) => state.fields[field.name],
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

/** Batches differ in size and in number, so they stay a table: an array for each column. */
function batches(scope: TableScope): NamedArray[] {
  const lengthOf = ({ columns }: Block): number => columns[0]?.length ?? 0;
  const { header, blocks } = tableRows(scope);
  const length = Iterator.from(blocks).reduce((sum, block) => sum + lengthOf(block), 0);
  const cellsOf = (block: Block, c: number): ArrayLike<number> => {
    const lead = [...block.labels, ...(block.counts ?? [])];
    return c < lead.length
      ? new Int32Array(lengthOf(block)).fill(Number(lead[c]))
      : (block.columns[c - lead.length] as number[]);
  };
  return header.map((name, c) =>
    scope.keys.includes(name)
      ? caseAxis(scope)[c]
      : {
          name,
          type: '<i4',
          shape: [length],
          pieces: () => Iterator.from(tableRows(scope).blocks).map((block) => cellsOf(block, c)),
        },
  );
}

export function npzOf(scope: TableScope): Chunks {
  return npzChunks(
    { summary, runs, states, batches, outcomes, 'outcome-summary': outcomeSummary }[scope.request.table](scope),
  );
}

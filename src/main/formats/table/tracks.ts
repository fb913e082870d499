// Tracking data, a row per individual and frame: the state at one frame.
import { clipped, listed, plural, quote, refuse, type Reading } from '../../../engine';
import { LIST_THEM, ask, readColumnsOf, takesDifferences, type Mapping } from './columns';
import type { Layout } from './layout';
import { isMissing, readNumber } from './sheets/numbers';
import { refuseTable, type Row } from './sheets/sheet';
import type { Values } from './values';

const LISTED = 8;

/** An individual's name. 1 and 1.0 are the same one. */
export function idOf(row: Row, column: number, values: Values): string {
  const cell = row.cells[column];
  if (isMissing(cell)) values.refuse(row, column, 'the individual is not named. Fill it in, or remove the row.');
  return /^\d+[.,]0+$|e\+/.test(String(cell)) ? String(readNumber(cell, values.mark)) : String(cell);
}

export function chooseFrame(name: string, times: number[], asked: number | undefined): number {
  const frames = Float64Array.from(new Set(times)).sort();
  if (asked === undefined) return frames[0];
  const nearest = frames.reduce((best, frame) => (Math.abs(frame - asked) < Math.abs(best - asked) ? frame : best));
  // A time such as 0.1 + 0.2 is stored with rounding noise.
  if (Math.abs(nearest - asked) <= 1e-13 * Math.abs(asked)) return nearest;
  return refuse(
    'initial.frame',
    `${name} has no frame ${asked}. Its frames run from ${frames[0]} to ${frames[frames.length - 1]}, and the nearest is ${nearest}.`,
  );
}

/** The frame nearest to `near` in which two individuals are whole, and are seen again if that is needed. */
function workingFrame(
  times: number[],
  tracks: Map<string, number[]>,
  differences: boolean,
  near: number,
  isWhole: (row: number) => boolean,
  hasIds: boolean,
): number | undefined {
  const counts = new Map<number, number>();
  for (const track of hasIds ? tracks.values() : times.map((_, k) => [k])) {
    const frames = [...new Set(track.filter(isWhole).map((k) => times[k]))].sort((a, b) => a - b);
    for (const frame of differences ? frames.slice(0, -1) : frames) counts.set(frame, (counts.get(frame) ?? 0) + 1);
  }
  return [...counts]
    .flatMap(([frame, individuals]) => (individuals > 1 && frame !== near ? frame : []))
    .sort((a, b) => Math.abs(a - near) - Math.abs(b - near))[0];
}

/** The particles' rows, and what the user should know about them. */
export function stateAtFrame(
  name: string,
  layout: Layout,
  mapping: Mapping & { time: number },
  values: Values,
  reading: Reading,
): { particles: number[][]; taken: Row[]; notes: string[] } {
  const { rows } = layout;
  const { id, time, x } = mapping;
  const [read, differences] = [readColumnsOf(mapping), takesDifferences(mapping)];
  const times = values.times(time);
  const frame = chooseFrame(name, times, reading.frame);
  const isSingle = times.every((t) => t === frame);
  const numbersOf = (k: number, columns: number[]): number[] =>
    columns.map((column) => values[isSingle ? 'required' : 'tracked'](rows[k], column));
  const isWhole = (numbers: number[]): boolean => !numbers.some(Number.isNaN);

  const present = times.flatMap((t, k) => (t === frame ? [k] : []));
  // A spot that belongs to no track has no next position.
  const isLoose = (k: number): boolean =>
    id !== undefined && isMissing(rows[k].cells[id]) && (differences || times[k] !== frame);
  const tracks = Map.groupBy(id === undefined ? present : rows.keys().filter((k) => !isLoose(k)), (k) =>
    id === undefined ? `row ${rows[k].line}` : idOf(rows[k], id, values),
  );
  const found = new Map<number, number[]>();
  const left = { absent: [] as string[], incomplete: [] as string[], last: [] as string[] };
  for (const [individual, track] of tracks) {
    const ordered = track.filter((k) => times[k] >= frame).sort((a, b) => times[a] - times[b]);
    const [here] = ordered;
    const checkOnce = (k: number | undefined): void => {
      const [one, other] = k === undefined ? [] : ordered.filter((each) => times[each] === times[k]);
      if (other !== undefined)
        ask(
          name,
          layout,
          `rows ${rows[one].line} and ${rows[other].line} both give individual ${quote(individual)} in frame ${times[one]}. Remove one, or choose another id column`,
        );
    };
    if (times[here] !== frame) {
      left.absent.push(individual);
      continue;
    }
    const own = numbersOf(here, read);
    const next = !differences ? here : ordered.slice(1).find((k) => isWhole(numbersOf(k, x)));
    [here, next].forEach(checkOnce);
    if (!isWhole(own)) left.incomplete.push(individual);
    else if (next === undefined) left.last.push(individual);
    else
      found.set(
        here,
        !differences
          ? own
          : [
              ...own,
              ...numbersOf(next, x).map(
                (value, c) => ((reading.frameRate ?? 1) * (value - own[read.indexOf(x[c])])) / (times[next] - frame),
              ),
            ],
      );
  }

  const reasons: [string[], string][] = [
    [left.absent, 'not in that frame'],
    [left.incomplete, 'with a missing value in it'],
    [left.last, 'with no later position'],
    [present.filter(isLoose).map((k) => `row ${rows[k].line}`), 'in no track'],
  ];
  const notes = [
    ...(values.hasTimestamps(time) ? ['times are seconds from the first timestamp.'] : []),
    ...(isSingle ? [] : [`took frame ${frame}.`]),
    ...(!differences
      ? []
      : [`velocities are differences to each individual's next position, at frameRate ${reading.frameRate ?? 1}.`]),
    ...reasons
      .filter(([ids]) => ids.length)
      .map(
        ([ids, reason]) =>
          `left out ${plural(ids.length, 'individual')} ${reason}: ${listed(
            ids.map((id) => clipped(id, 20)),
            LISTED,
            ', ',
          )}.`,
      ),
  ];
  if (
    found.size < 2 &&
    times.length > 1 &&
    (id === undefined ? new Set(times).size === times.length : tracks.size === 1)
  )
    refuseTable(name, `it holds one individual, and a flock needs two. If each has a file, ${LIST_THEM}.`);
  const adviceOn = (better: number | undefined): string =>
    better === undefined ? 'No frame gives more: check initial.columns.' : `Frame ${better} gives more.`;
  if (found.size < 2)
    refuse(
      'initial.frame',
      `${name}: frame ${frame} gives ${plural(found.size, 'particle')}, and a flock needs two. ${adviceOn(workingFrame(times, tracks, differences, frame, (k) => read.every((column) => Number.isFinite(readNumber(rows[k].cells[column], values.mark))), id !== undefined))} ${notes
        .filter((note) => note.startsWith('left'))
        .map((note) => `It ${note}`)
        .join(' ')}`.trim(),
    );
  const kept = present.filter((k) => found.has(k));
  return { particles: kept.map((k) => found.get(k) as number[]), taken: kept.map((k) => rows[k]), notes };
}

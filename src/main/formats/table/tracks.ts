// Tracking data, a row per individual and frame: the state at one frame.
import { plural, quote, refuse, type Reading } from '../../../engine';
import { ask, readColumnsOf, takesDifferences, type Mapping } from './columns';
import type { Layout } from './layout';
import { isMissing, readNumber } from './numbers';
import type { Row } from './sheet';
import type { Values } from './values';

const LISTED = 8;

function listed(ids: string[]): string {
  return `${ids
    .slice(0, LISTED)
    .map((id) => id.slice(0, 20))
    .join(', ')}${ids.length > LISTED ? ', …' : ''}`;
}

/** An individual's name. 1 and 1.0 are the same one. */
export function idOf(row: Row, column: number, values: Values): string {
  const cell = row.cells[column];
  if (isMissing(cell)) values.refuse(row, column, 'the individual is not named. Fill it in, or remove the row.');
  return /^\d+[.,]0+$|e\+/.test(String(cell)) ? String(readNumber(cell, values.mark)) : String(cell);
}

function chooseFrame(name: string, times: number[], asked: number | undefined): number {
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

/** The particles' rows, and what the user should know about them. */
export function stateAtFrame(
  name: string,
  { rows }: Layout,
  mapping: Mapping & { time: number },
  values: Values,
  reading: Reading,
): { particles: number[][]; taken: Row[]; notes: string[] } {
  const { id, time, x } = mapping;
  const [read, differences] = [readColumnsOf(mapping), takesDifferences(mapping)];
  const times = rows.map((row) => values.required(row, time));
  const frame = chooseFrame(name, times, reading.frame);
  const isSingle = times.every((t) => t === frame);
  const numbersOf = (k: number, columns: number[]): number[] =>
    columns.map((column) => values[isSingle ? 'required' : 'optional'](rows[k], column));
  const isWhole = (numbers: number[]): boolean => !numbers.some(Number.isNaN);

  const present = times.flatMap((t, k) => (t === frame ? [k] : []));
  const tracks = Map.groupBy(id === undefined ? present : rows.keys(), (k) =>
    id === undefined ? `row ${rows[k].line}` : idOf(rows[k], id, values),
  );
  const found = new Map<number, number[]>();
  const left = { absent: [] as string[], incomplete: [] as string[], last: [] as string[] };
  for (const [individual, track] of tracks) {
    const ordered = track.filter((k) => times[k] >= frame).sort((a, b) => times[a] - times[b]);
    const [here] = ordered;
    const twice = ordered.findIndex((k, place) => place > 0 && times[k] === times[ordered[place - 1]]);
    if (twice > 0)
      ask(
        name,
        `rows ${rows[ordered[twice - 1]].line} and ${rows[ordered[twice]].line} both give individual ${quote(individual)} in frame ${times[ordered[twice]]}. Remove one, or choose another id column`,
      );
    if (times[here] !== frame) {
      left.absent.push(individual);
      continue;
    }
    const own = numbersOf(here, read);
    const next = !differences ? here : ordered.slice(1).find((k) => isWhole(numbersOf(k, x)));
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
  ];
  const notes = [
    ...(isSingle ? [] : [`took frame ${frame}.`]),
    ...(!differences
      ? []
      : [`velocities are differences to each individual's next position, at frameRate ${reading.frameRate ?? 1}.`]),
    ...reasons
      .filter(([ids]) => ids.length)
      .map(([ids, reason]) => `left out ${plural(ids.length, 'individual')} ${reason}: ${listed(ids)}.`),
  ];
  if (found.size < 2)
    refuse(
      'initial.frame',
      `${name}: frame ${frame} gives ${plural(found.size, 'particle')}, and a flock needs two. Choose another frame, or check initial.columns. ${notes
        .filter((note) => note.startsWith('left'))
        .map((note) => `It ${note}`)
        .join(' ')}`.trim(),
    );
  const kept = present.filter((k) => found.has(k));
  return { particles: kept.map((k) => found.get(k) as number[]), taken: kept.map((k) => rows[k]), notes };
}

// How cases are told apart: by the parameters in which they differ.
import { FIELDS, METHODS, flatten, isFull, symbolOf, valueAt, type Method, type Parameters } from '../../engine';
import { numberLabel } from '../marks/ticks';

export const EXPERIMENT = 'experiment';

export interface Labelled {
  parameters: Parameters;
  experiment: number;
  experimentName: string;
}

/** What the case's numbers depend on, or undefined: the full system has no batches. */
export function settingOf(data: Labelled, key: string): unknown {
  if (key === EXPERIMENT) return data.experiment;
  const { initial } = data.parameters;
  const unread =
    (isFull(data.parameters) && (key === 'batchSize' || key === 'seed')) ||
    (initial.file !== undefined && /^initial\.(distribution|seed|\w+Scale)$/.test(key));
  return unread ? undefined : valueAt(data.parameters, key);
}

export function distinctValues(cases: Labelled[], key: string): unknown[] {
  const values = [
    ...new Map(
      cases
        .map((data) => settingOf(data, key))
        .filter((value) => value !== undefined)
        .map((value) => [JSON.stringify(value), value]),
    ).values(),
  ];
  return values.every((value) => typeof value === 'number') ? values.sort((a, b) => a - b) : values;
}

/** Every parameter that is not the same in all the cases, in the experiment file's order. */
export function differingKeys(cases: Labelled[]): string[] {
  const present = new Set(cases.flatMap(({ parameters }) => Object.keys(flatten(parameters))));
  return [...FIELDS.keys()].filter(
    (key) =>
      present.has(key) &&
      (distinctValues(cases, key).length > 1 ||
        (/floor|file/.test(key) && cases.some((data) => settingOf(data, key) === undefined))),
  );
}

/** The fewest differing parameters that tell the cases apart, the most telling first. */
export function tellingKeys(cases: (Labelled & { swept: string[] })[]): string[] {
  const swept = cases.flatMap((data) => data.swept);
  const rank = (key: string): number =>
    key === 'method'
      ? 0
      : swept.some((other) => key.startsWith(other))
        ? 1
        : /^(replicates|recordEvery|observables|endTime|summation)$/.test(key)
          ? 3
          : 2;
  const groups = (keys: string[]): number =>
    new Set(cases.map((data) => JSON.stringify(keys.map((key) => settingOf(data, key))))).size;
  return [...differingKeys(cases).sort((a, b) => rank(a) - rank(b)), EXPERIMENT].reduce<string[]>(
    (kept, key) => (groups([...kept, key]) > groups(kept) ? [...kept, key] : kept),
    [],
  );
}

export function valueText(key: string, value: unknown): string {
  if (key === 'method') return METHODS[value as Method].label;
  if (key === 'initial.file' && typeof value === 'string') return value.split(/[\\/]/).pop() ?? value;
  return typeof value === 'number'
    ? numberLabel(value)
    : typeof value === 'string'
      ? value
      : Array.isArray(value)
        ? value.join(', ')
        : (JSON.stringify(value) ?? '–');
}

/** "p = 2", or "RBM-r" where the value speaks for itself. */
export function settingText(data: Labelled, key: string): string {
  if (key === EXPERIMENT) return `#${data.experiment} ${data.experimentName}`.trim().slice(0, 40);
  const value = settingOf(data, key);
  if (value === undefined) return '';
  return typeof value === 'string' && key !== 'reference'
    ? valueText(key, value).slice(0, 60)
    : `${symbolOf(key)} = ${valueText(key, value).slice(0, 60)}`;
}

export function caseText(data: Labelled, keys: string[]): string {
  return keys
    .map((key) => settingText(data, key))
    .filter(Boolean)
    .join(', ');
}

export function axisText(key: string): string {
  const field = FIELDS.get(key);
  return [field?.title ?? key, field?.['x-symbol']].filter(Boolean).join(' ');
}

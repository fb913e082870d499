// Which experiments the history shows, and in which order.
import type { Experiment, Status } from '../../../contract/experiments';
import {
  FIELDS,
  SWEEPABLE_KEYS,
  doubtAbout,
  fieldOf,
  gridsOf,
  isNumeric,
  parameterIn,
  quote,
  refuse,
  spelled,
  suggestion,
  typedNumber,
  valueAt,
} from '../../../engine';
import { matchesText, storedDesign } from '../../state/search';

export interface Filters {
  text: string;
  /** Conditions such as `method=rbm-r N>=64`. */
  parameters: string;
  tag?: string;
  status?: Status | 'diverged';
  /** Local dates as YYYY-MM-DD, both included. */
  from: string;
  until: string;
  starred: boolean;
  trashed: boolean;
}

export const NO_FILTERS: Filters = {
  text: '',
  parameters: '',
  tag: undefined,
  status: undefined,
  from: '',
  until: '',
  starred: false,
  trashed: false,
};

function parameterKeysIn(experiments: Experiment[]): string[] {
  const names = experiments.flatMap((experiment) => Object.keys(storedDesign(experiment).model.parameters ?? {}));
  return [...new Set(names)].map((name) => `model.parameters.${name}`);
}

/** Every value that the key takes in the experiment's cases. */
export function valuesIn(experiment: Experiment, key: string): unknown[] {
  const design = storedDesign(experiment);
  const values = gridsOf(design).flatMap((grid) => {
    const outer = Object.keys(grid).find((swept) => key.startsWith(`${swept}.`));
    if (key in grid) return grid[key];
    if (outer) return grid[outer].map((tree) => valueAt(tree, key.slice(outer.length + 1)) ?? FIELDS.get(key)?.default);
    return valueAt(design, key) ?? (key === 'dt' ? grid.tau : undefined) ?? [];
  });
  return [...new Set(values)];
}

const KEYS = [...SWEEPABLE_KEYS.filter((key) => !FIELDS.get(key)?.properties), 'observables'];

/** `own` are the keys of the typed models' parameters. One of those and the built-in model's may share a name. */
function keysFor(word: string, own: string[]): string[] {
  const lower = word.toLowerCase();
  const tests = [
    (key: string) => key.toLowerCase() === lower,
    (key: string) => spelled(FIELDS.get(key)?.['x-symbol'] ?? '').toLowerCase() === spelled(lower),
    (key: string) => key.toLowerCase().endsWith(`.${lower}`) || key.endsWith(`.${lower}.type`),
  ];
  const typed = own.find((key) => key === word || parameterIn(key) === spelled(word));
  const usual = tests.map((test) => KEYS.find(test)).find(Boolean);
  if (typed) return usual?.startsWith('model.') ? [typed, usual] : [typed];
  return [usual ?? refuse('parameters', `${quote(word)} is not a parameter. ${suggestion(word, [...KEYS, ...own])}`)];
}

const COMPARISONS: Record<string, (value: number, bound: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

/** An experiment passes if each condition holds in some case. */
function conditionsOf(text: string, experiments: Experiment[]): ((experiment: Experiment) => boolean)[] {
  return text
    .replace(/===?/g, '=')
    .replace(/\s*([<>!]?=|[<>])\s*/g, '$1')
    .split(/,?\s+/)
    .filter(Boolean)
    .map((condition) => {
      const [, word, operator, wanted] =
        /^([^<>=!]+)([<>!]?=|[<>])(.+)$/.exec(condition) ??
        refuse('parameters', `${quote(condition)} is not a condition. Write one like method=rbm-r or N>=64.`);
      const keys = keysFor(word, parameterKeysIn(experiments));
      const field = fieldOf(keys[0]);
      const bound = typedNumber(wanted, field?.type === 'integer');
      const choices = field?.type === 'boolean' ? ['true', 'false'] : field?.enum;
      if (bound === undefined && (/[<>]/.test(operator) || isNumeric(field)))
        refuse(
          'parameters',
          `${quote(wanted)} is not a number, which ${word}${operator} needs. ${doubtAbout(wanted) ?? ''}`.trim(),
        );
      if (choices && !choices.includes(wanted.toLowerCase()))
        refuse('parameters', `${quote(wanted)} is not a value of ${word}. ${suggestion(wanted, choices)}`);
      const holds = (value: unknown): boolean =>
        typeof value === 'number' && bound !== undefined
          ? COMPARISONS[operator](value, bound)
          : !/[<>]/.test(operator) && (String(value).toLowerCase() === wanted.toLowerCase()) === (operator === '=');
      return (experiment) => keys.flatMap((key) => valuesIn(experiment, key)).some(holds);
    });
}

/** Throws `InputError` if the conditions cannot be read. */
export function filtered(
  experiments: Experiment[],
  { text, parameters, tag, status, from, until, starred, trashed }: Filters,
): Experiment[] {
  const conditions = conditionsOf(parameters, experiments);
  const [earliest, latest] = [
    from ? Date.parse(`${from}T00:00`) : -Infinity,
    until ? Date.parse(`${until}T24:00`) : Infinity,
  ];
  return experiments.filter((experiment) => {
    const created = Date.parse(experiment.createdAt);
    const labelled =
      (!starred || experiment.starred) &&
      (!tag || experiment.tags.includes(tag)) &&
      (!status || experiment.status === status || (status === 'diverged' && experiment.failed > 0));
    return (
      experiment.trashed === trashed &&
      labelled &&
      created >= earliest &&
      created < latest &&
      matchesText(experiment, text) &&
      conditions.every((holds) => holds(experiment))
    );
  });
}

export type SortKey = 'name' | 'status' | 'runs' | 'createdAt';

const collator = new Intl.Collator(undefined, { numeric: true });

export function sorted(experiments: Experiment[], key: SortKey, ascending: boolean): Experiment[] {
  const compare = (a: Experiment, b: Experiment): number => {
    if (key === 'runs') return a.runs - b.runs;
    if (key === 'createdAt') return Number(a.createdAt > b.createdAt) - Number(a.createdAt < b.createdAt);
    return collator.compare(a[key], b[key]);
  };
  return experiments.toSorted((a, b) => (ascending ? 1 : -1) * (compare(a, b) || a.id - b.id));
}

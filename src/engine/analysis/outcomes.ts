// An outcome: one number for each run, from its stored series.
import { quote, refuse } from '../base/errors';
import { plural, suggestion } from '../base/text';
import { nearestOf, recordsBetween, recordsOf, timesOf, type CommonParameters } from '../case/parameters';
import { NAME, spelled } from '../language/names';
import { isCondition, mistakesIn, parseScalar, scalarOf, type Names, type Scalar } from '../language/scalar';
import { Mistake, type Syntax } from '../language/syntax';
import type { Ensemble } from './ensemble';
import { numbersOf, shortNames } from './numbers';
import { REDUCTIONS } from './reductions';

export interface Outcome {
  /** Its own, or else its expression. */
  name: string;
  expression: string;
  /** As it was typed. */
  text: string;
  /** Where it was typed, for a message. */
  field: string;
  syntax: Syntax;
  /** Whether it is 0 or 1, so that its mean is a probability. */
  isCondition: boolean;
  /** The named outcomes that it may use. */
  earlier: Outcome[];
}

const HEAD = new RegExp(String.raw`^\s*(${NAME})\s*=(?!=)`, 'u');

export function nameOfOutcome(text: string): string | undefined {
  const name = HEAD.exec(text)?.[1];
  return name && spelled(name);
}

function parseOutcome(field: string, text: string, earlier: Outcome[]): Outcome {
  const start = HEAD.exec(text)?.[0].length ?? 0;
  const expression = text.slice(start).trim();
  const syntax = mistakesIn(field, text, () => parseScalar(text.slice(start), start));
  const same = syntax.type === 'name' ? earlier.find(({ name }) => name === spelled(syntax.name)) : undefined;
  const name = nameOfOutcome(text);
  if (same) return { ...same, name: name ?? same.name };
  return { name: name ?? expression, expression, text, field, syntax, isCondition: isCondition(syntax), earlier };
}

/** Each text is a name, a definition or a bare expression, and may use those that were named before it. */
export function parseOutcomes(field: string, texts: readonly string[], named: Outcome[] = []): Outcome[] {
  const outcomes: Outcome[] = [];
  for (const text of texts) {
    const outcome = parseOutcome(field, text, [...outcomes, ...named]);
    const twin = outcomes.find(({ name }) => name === outcome.name);
    if (twin && twin.expression !== outcome.expression)
      refuse(field, `${quote(outcome.name)} names two outcomes. Rename one.`);
    if (!twin) outcomes.push(outcome);
  }
  return outcomes;
}

/** Turns outcomes into functions of the run that `series` holds, for one case. */
class Reader {
  series: Float64Array = new Float64Array();
  /** Counts the runs, so that what is the same at every time is found once in each. */
  run = 0;
  private readonly times: number[];
  private readonly numbers: Map<string, number>;
  private readonly made = new Map<Outcome, Scalar>();
  /** Counts the uses of a run's numbers, by which a constant is told. */
  private reads = 0;

  constructor(private readonly parameters: CommonParameters) {
    this.times = timesOf(parameters);
    this.numbers = numbersOf(parameters);
  }

  compile(outcome: Outcome): Scalar {
    const { field, text, syntax } = outcome;
    const scalar =
      this.made.get(outcome) ??
      mistakesIn(field, text, () => this.oncePerRun(scalarOf(syntax, this.names(outcome, false))));
    this.made.set(outcome, scalar);
    this.reads++;
    return scalar;
  }

  private oncePerRun(scalar: Scalar): Scalar {
    let [run, value] = [-1, NaN];
    return () => {
      if (run !== this.run) value = scalar(0);
      run = this.run;
      return value;
    };
  }

  private names(outcome: Outcome, isOverTime: boolean): Names {
    const { times, numbers } = this;
    const { observables } = this.parameters;
    return {
      values: [...observables, ...outcome.earlier.map(({ name }) => name), 't', ...shortNames(numbers)],
      functions: [...REDUCTIONS.keys()],
      call: (call) => this.reduction(call, outcome),
      value: (name, at) => {
        const start = observables.indexOf(name) * times.length;
        const other = outcome.earlier.find((each) => each.name === name);
        const number = numbers.get(name);
        if (other && (start < 0 || !isOverTime)) return this.compile(other);
        if (start < 0 && name !== 't') {
          if (number === undefined && /^(ssd|error|diameter|wasserstein|momentum|energy)/.test(name))
            throw new Mistake(
              `${quote(name)} was not recorded. ${suggestion(name, observables)} Or run the design again with it.`,
              at,
            );
          return number === undefined ? undefined : () => number;
        }
        if (!isOverTime)
          throw new Mistake(
            `${name} changes with time. Make one number of it, as in last(${name}) or max(${name}).`,
            at,
          );
        return start < 0 ? (k) => times[k] : (k) => this.series[start + k];
      },
    };
  }

  private reduction({ name, items, at }: Syntax & { type: 'call' }, outcome: Outcome): Scalar | undefined {
    const reduction = REDUCTIONS.get(name);
    if (!reduction || (items.length === 2 && (name === 'max' || name === 'min'))) return undefined;
    if (!reduction.counts.includes(items.length))
      throw new Mistake(`${name} cannot take ${plural(items.length, 'argument')}. Write ${reduction.form}.`, at);
    const { times } = this;
    const y = scalarOf(items[0], this.names(outcome, true));
    const { reads } = this;
    const [from = (): number => 0, to = name === 'at' ? from : (): number => Infinity] = items
      .slice(1)
      .map((item) => scalarOf(item, this.names(outcome, false)));
    const isFixed = reads === this.reads++;
    const fixed = isFixed ? recordsBetween(times, from(0), to(0)) : undefined;
    if (fixed && !(fixed[1] - fixed[0] >= (name === 'rate' ? 2 : 1) && !Number.isNaN(from(0))))
      throw new Mistake(
        name === 'at'
          ? `${from(0)} is not a recorded time. The nearest is ${nearestOf(times, from(0))}.`
          : `From ${from(0)} to ${to(0)} there are too few recorded times. They run from 0 to ${times.at(-1)}, ${times[1]} apart.`,
        items[1].at,
      );
    return this.oncePerRun(() => {
      const [first, end] = fixed ?? (Number.isNaN(from(0)) ? [0, 0] : recordsBetween(times, from(0), to(0)));
      return first < end ? reduction.of(y, first, end, times) : NaN;
    });
  }
}

/** A run that diverged has NaN. Throws `InputError` if the outcome means nothing for this case. */
export function outcomeReader(outcome: Outcome, parameters: CommonParameters): (series: Float64Array) => number {
  const reader = new Reader(parameters);
  const scalar = reader.compile(outcome);
  const records = recordsOf(parameters);
  // Errors alone are empty where their reference gave up.
  const hasDiverged = (series: Float64Array): boolean =>
    Number.isNaN(series[series.length - 1]) &&
    parameters.observables.every((_, k) => Number.isNaN(series[(k + 1) * records - 1]));
  return (series) => {
    reader.series = series;
    reader.run++;
    return hasDiverged(series) ? NaN : scalar(0);
  };
}

export interface OutcomeColumns {
  replicates: Int32Array;
  /** One for each outcome. */
  columns: Float64Array[];
}

/** In one pass over the runs, of which only these numbers are kept. */
export function outcomeColumns(
  data: Pick<Ensemble, 'parameters' | 'runs' | 'series'>,
  outcomes: Outcome[],
): OutcomeColumns {
  const readers = outcomes.map((outcome) => outcomeReader(outcome, data.parameters));
  const replicates = new Int32Array(data.runs);
  const columns = outcomes.map(() => new Float64Array(data.runs));
  let k = 0;
  for (const { replicate, series } of data.series(data.runs)) {
    for (let c = 0; c < readers.length; c++) columns[c][k] = readers[c](series);
    replicates[k++] = replicate;
  }
  return { replicates: replicates.subarray(0, k), columns: columns.map((column) => column.subarray(0, k)) };
}

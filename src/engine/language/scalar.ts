// Expressions of plain numbers, such as outcomes and the curves drawn over a figure, as closures.
import { quote, refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { count, plural, suggestion } from '../base/text';
import { ARITHMETIC } from './arithmetic';
import { ONE_ARGUMENT, TWO_ARGUMENTS, type NodeKind } from './graph';
import { spelled } from './names';
import { functionAdvice } from './notation';
import { checkCommas } from './statements';
import { COMPARISONS, Mistake, excerpt, parseSyntax, plainSigns, type Syntax } from './syntax';

/** `k` picks a place in whatever the names stand for: a record, or a point of a curve. */
export type Scalar = (k: number) => number;

/** What gives an expression's names their meaning. Undefined leaves a name or a call to the language. */
export interface Names {
  value(name: string, at: number): Scalar | undefined;
  call?(call: Syntax & { type: 'call' }): Scalar | undefined;
  /** For the advice on a mistyped one. */
  values: string[];
  functions?: string[];
}

const ALIASES = new Map([
  ['ln', 'log'],
  ['pow', '^'],
]);
const COUNTS = new Map([
  ...[...Object.keys(ONE_ARGUMENT), 'ln'].map((name) => [name, 1] as const),
  ...[...Object.keys(TWO_ARGUMENTS), 'pow'].map((name) => [name, 2] as const),
  ['if', 3],
]);

/** Whether its value can only be 0 or 1. */
export function isCondition(syntax: Syntax): boolean {
  return 'operator' in syntax && [...COMPARISONS, 'and', 'or', 'not'].includes(syntax.operator);
}

/** What is no number is neither true nor false, so a condition on it is none, unless the rest decides (Kleene's logic). */
const UNDECIDED: Record<string, (a: number, b: number, c: number) => number> = {
  '<=': (a, b) => (a <= b ? 1 : falseOrNone(a, b)),
  '==': (a, b) => (a === b ? 1 : falseOrNone(a, b)),
  '!=': (a, b) => (a === b ? 0 : 1 + falseOrNone(a, b)),
  and: (a, b) => (a === 0 || b === 0 ? 0 : 1 + falseOrNone(a, b)),
  or: (a, b) => (a || b ? 1 : falseOrNone(a, b)),
  not: (a) => (a === 0 ? 1 : falseOrNone(a, 0)),
  if: (condition, a, b) => (condition ? a : b + falseOrNone(condition, 0)),
};

function falseOrNone(a: number, b: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : 0;
}

function applied(kind: string, [a, b, c]: Scalar[]): Scalar {
  // The commonest has a closure of its own, which V8 can inline.
  if (kind === '<')
    return (k) => {
      const left = a(k);
      const right = b(k);
      return left < right ? 1 : falseOrNone(left, right);
    };
  const work = (UNDECIDED[kind] ?? ARITHMETIC[kind as NodeKind]) as (...values: number[]) => number;
  if (c) return (k) => work(a(k), b(k), c(k));
  return b ? (k) => work(a(k), b(k)) : (k) => work(a(k));
}

function binary({ operator, left, right }: Syntax & { type: 'binary' }, names: Names): Scalar {
  const [a, b] = [left, right].map((side) => scalarOf(side, names));
  if (['+', '-', '*', '/', '^', 'and', 'or'].includes(operator)) return applied(operator, [a, b]);
  if (!COMPARISONS.includes(operator))
    throw new Mistake(`The operator ${operator} before this is not known. Use + - * / ^ < <= > >= == !=.`, right.at);
  const chains = left.type === 'binary' && !left.bracketed && COMPARISONS.includes(left.operator);
  const sides = [chains ? scalarOf(left.right, names) : a, b];
  const compared = applied(operator.replace('>', '<'), operator.startsWith('>') ? sides.reverse() : sides);
  return chains ? applied('and', [a, compared]) : compared;
}

function called(syntax: Syntax & { type: 'call' }, names: Names): Scalar {
  const { name, items, at } = syntax;
  const own = names.call?.(syntax);
  if (own) return own;
  const needed = COUNTS.get(name);
  const known = [...new Set([...(names.functions ?? []), ...COUNTS.keys()])];
  if (!needed)
    throw new Mistake(
      `${quote(name)} is not a function. ${functionAdvice(name, known, `Use one of ${known.join(', ')}.`)}`,
      at,
    );
  if (items.length !== needed)
    throw new Mistake(`${name} takes ${plural(needed, 'argument')}, not ${items.length}. Decimals take a point.`, at);
  return applied(
    ALIASES.get(name) ?? name,
    items.map((item) => scalarOf(item, names)),
  );
}

/** Throws `Mistake`. */
export function scalarOf(syntax: Syntax, names: Names): Scalar {
  const { at } = syntax;
  if (syntax.type === 'binary') return binary(syntax, names);
  if (syntax.type === 'call') return called(syntax, names);
  if (syntax.type === 'number') {
    const { value } = syntax;
    return () => value;
  }
  if (syntax.type === 'unary') {
    const of = scalarOf(syntax.of, names);
    return syntax.operator === '+' ? of : applied(syntax.operator === '-' ? 'neg' : 'not', [of]);
  }
  if (syntax.type !== 'name') throw new Mistake('There are no vectors here. Use single numbers.', at);
  const name = spelled(syntax.name);
  const value = names.value(name, at);
  if (value) return value;
  if (name === 'pi' || name === 'e') return () => (name === 'e' ? Math.E : Math.PI);
  throw new Mistake(`${quote(syntax.name)} is not known. ${suggestion(name, names.values)}`, at);
}

/** Dotted keys, such as model.kernel.beta, are read as names with _ for each point. */
export function parseScalar(text: string, offset = 0): Syntax {
  if (text.length > LIMITS.formulaLength)
    throw new Mistake(`This has more than ${count(LIMITS.formulaLength)} characters. Shorten it.`, offset);
  const code = plainSigns(text)
    .replaceAll('\n', ' ')
    .replace(/\b(?:model|initial)(?:\.\p{L}[\p{L}\w]*)+/gu, (key) => key.replaceAll('.', '_'));
  checkCommas(' '.repeat(offset) + code, offset, offset + code.length);
  return parseSyntax(code, offset);
}

/** Words a `Mistake` in a text of one line. */
export function mistakesIn<T>(field: string, text: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    return refuse(
      field,
      `at character ${error.at + 1}: ${error.message}${excerpt(text.replace(/\s/g, ' '), error.at)}`,
    );
  }
}

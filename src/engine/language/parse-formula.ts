// A kernel's formula, with its released meaning: names in any letter case, and comparisons that do not chain.
import { quote, refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { suggestion } from '../base/text';
import { FUNCTIONS, call, combine, formulaText, type Expression, type FunctionName } from './formula';
import { mistakesIn } from './scalar';
import { Mistake, parseSyntax, partsOfSyntax, plainSigns, type Syntax } from './syntax';

const FIELD = 'model.kernel.formula';
const NAMES: Record<string, Expression> = { r: 'r', pi: Math.PI, π: Math.PI, e: Math.E };
const PAIR_FUNCTIONS = ['min', 'max', 'pow'];

function convertCall({ name: typed, items, at }: Syntax & { type: 'call' }): Expression {
  const written = typed.toLowerCase();
  const name = written === 'ln' ? 'log' : written;
  if (Object.hasOwn(NAMES, name))
    throw new Mistake('An operator is missing before the bracket. Write * to multiply.', at);
  const known = [...Object.keys(FUNCTIONS), ...PAIR_FUNCTIONS];
  if (!known.includes(name)) throw new Mistake(`${quote(written)} is not a function. ${suggestion(name, known)}`, at);
  const needed = PAIR_FUNCTIONS.includes(name) ? 2 : 1;
  if (items.length !== needed)
    throw new Mistake(`${name} takes ${needed === 1 ? 'one argument' : 'two arguments'}. Decimals take a point.`, at);
  const [first, second] = items.map(convert);
  if (needed === 1) return call(name as FunctionName, first);
  return combine(first, name === 'pow' ? '^' : (name as 'min' | 'max'), second);
}

function convertBinary({ operator, left, right }: Syntax & { type: 'binary' }): Expression {
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '/':
    case '^':
    case '<':
    case '<=':
      return combine(convert(left), operator, convert(right));
    case '>':
    case '>=':
      return combine(convert(right), operator === '>' ? '<' : '<=', convert(left));
    default:
      throw new Mistake(`The operator ${operator} before this is not known. Use + - * / ^ < <= > >=.`, right.at);
  }
}

function convert(node: Syntax): Expression {
  if (node.type === 'number') return node.value;
  if (node.type === 'binary') return convertBinary(node);
  if (node.type === 'call') return convertCall(node);
  if (node.type === 'unary' && node.operator === '+') return convert(node.of);
  if (node.type === 'unary' && node.operator === '-') return combine(-1, '*', convert(node.of));
  if (node.type !== 'name') throw new Mistake('Expected a number, r or a function, as in 1/(1+r^2)^0.25.', node.at);
  const name = node.name.toLowerCase();
  if (Object.hasOwn(NAMES, name)) return NAMES[name];
  throw new Mistake(`${quote(node.name)} is not known. Use r, pi, e and numbers.`, node.at);
}

/** The first a < b < c in a sound formula, as the formula has it and as it would say "between". */
export function chainIn(formula: string): { written: string; meant: string } | undefined {
  const text = plainSigns(formula).replaceAll('\n', ' ');
  const isComparison = (node: Syntax): node is Syntax & { type: 'binary' } =>
    node.type === 'binary' && /^[<>]/.test(node.operator);
  const parts = [parseSyntax(text)];
  for (const outer of parts) {
    parts.push(...partsOfSyntax(outer));
    if (!isComparison(outer) || !isComparison(outer.left) || outer.left.bracketed) continue;
    const inner = outer.left;
    const [low, middle, high] = [inner.left, inner.right, outer.right].map((side) => formulaText(convert(side)));
    const first = `(${low} ${inner.operator} ${middle})`;
    return { written: `${first} ${outer.operator} ${high}`, meant: `${first} * (${middle} ${outer.operator} ${high})` };
  }
  return undefined;
}

export function parseFormula(formula: string): Expression {
  if (formula.length > LIMITS.formulaLength)
    refuse(FIELD, `${quote(formula)} has more than ${LIMITS.formulaLength} characters. Shorten it.`);
  const plain = plainSigns(formula).replaceAll('\n', ' ');
  return mistakesIn(FIELD, plain, () => convert(parseSyntax(plain)));
}

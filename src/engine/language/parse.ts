import jsep from 'jsep';
import { quote, refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { suggestion } from '../base/text';
import { FUNCTIONS, call, combine, type Expression, type FunctionName } from './formula';

const FIELD = 'model.kernel.formula';
const NAMES: Record<string, Expression> = { r: 'r', pi: Math.PI, π: Math.PI, e: Math.E };
const PAIR_FUNCTIONS = ['min', 'max', 'pow'];

// jsep keeps no positions, and would read -r^2 as (-r)^2. Taking ^ right after its base binds it
// tighter than a sign, and to the right.
jsep.removeBinaryOp('^');
jsep.removeBinaryOp('**');
const starts: number[] = [];
jsep.hooks.add('gobble-token', function (env) {
  starts.push(this.index);
  // jsep's own reading of a number would skip the hook below.
  if (/[\d.]/.test(this.char)) env.node = this.gobbleNumericLiteral();
});
jsep.hooks.add('after-token', function (env) {
  const start = starts.pop();
  if (!env.node) return;
  env.node.start ??= start;
  this.gobbleSpaces();
  const width = this.char === '^' ? 1 : this.expr.startsWith('**', this.index) ? 2 : 0;
  if (!width) return;
  this.index += width;
  const right = this.gobbleToken();
  if (!right) this.throwError('Expected an exponent');
  env.node = { type: 'BinaryExpression', operator: '^', left: env.node, right, start };
});

class Mistake extends Error {
  constructor(
    message: string,
    readonly index: number,
  ) {
    super(message);
  }
}

function startOf(node: jsep.Expression): number {
  if (typeof node.start === 'number') return node.start;
  const first = node.left ?? node.test;
  return first ? startOf(first as jsep.Expression) : 0;
}

function convertCall(node: jsep.CallExpression): Expression {
  const written = node.callee.type === 'Identifier' ? (node.callee as jsep.Identifier).name.toLowerCase() : 'r';
  const name = written === 'ln' ? 'log' : written;
  if (Object.hasOwn(NAMES, name))
    throw new Mistake('An operator is missing before the bracket. Write * to multiply.', startOf(node));
  const known = [...Object.keys(FUNCTIONS), ...PAIR_FUNCTIONS];
  if (!known.includes(name))
    throw new Mistake(`${quote(written)} is not a function. ${suggestion(name, known)}`, startOf(node));
  const needed = PAIR_FUNCTIONS.includes(name) ? 2 : 1;
  if (node.arguments.length !== needed)
    throw new Mistake(
      `${name} takes ${needed === 1 ? 'one argument' : 'two arguments'}. Decimals take a point.`,
      startOf(node),
    );
  const [first, second] = node.arguments.map(convert);
  if (needed === 1) return call(name as FunctionName, first);
  return combine(first, name === 'pow' ? '^' : (name as 'min' | 'max'), second);
}

function convertBinary({ operator, left, right }: jsep.BinaryExpression): Expression {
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
      throw new Mistake(`The operator ${operator} before this is not known. Use + - * / ^ < <= > >=.`, startOf(right));
  }
}

function convert(expression: jsep.Expression): Expression {
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Literal' && typeof node.value === 'number') return node.value;
  if (node.type === 'BinaryExpression') return convertBinary(node);
  if (node.type === 'CallExpression') return convertCall(node);
  if (node.type === 'UnaryExpression' && '+-'.includes(node.operator)) {
    return node.operator === '+' ? convert(node.argument) : combine(-1, '*', convert(node.argument));
  }
  if (node.type === 'Identifier') {
    const name = node.name.toLowerCase();
    if (Object.hasOwn(NAMES, name)) return NAMES[name];
    throw new Mistake(`${quote(node.name)} is not known. Use r, pi, e and numbers.`, startOf(node));
  }
  const parts = (expression.body ?? expression.expressions) as jsep.Expression[] | undefined;
  if (parts && parts.length > 1)
    throw new Mistake('An operator is missing. Write * to multiply, and a point for decimals.', startOf(parts[1]));
  throw new Mistake('Expected a number, r or a function, as in 1/(1+r^2)^0.25.', startOf(node));
}

function explain(error: unknown): Mistake {
  if (error instanceof Mistake) return error;
  const { description, index } = error as { description?: string; index?: number };
  if (description === undefined || index === undefined) throw error;
  if (description.startsWith('Variable names'))
    return new Mistake('An operator is missing. Write * to multiply, as in 2*r.', index);
  return new Mistake(`${description.trim()}.`, index);
}

export function parseFormula(formula: string): Expression {
  if (formula.length > LIMITS.formulaLength)
    refuse(FIELD, `${quote(formula)} has more than ${LIMITS.formulaLength} characters. Shorten it.`);
  // Each replacement keeps the length, and so the positions.
  const plain = formula.replace(/[−–]/g, '-').replace(/[×·⋅]/g, '*').replace(/\s/g, ' ');
  starts.length = 0;
  try {
    const stray = plain.search(/[^\w π.,()+\-*/^<>=]/);
    if (stray >= 0)
      throw new Mistake(`${quote(plain[stray])} has no meaning here. Use + - * / ^ and round brackets.`, stray);
    return convert(jsep(plain));
  } catch (error) {
    const { message, index } = explain(error);
    const at = Math.min(index, plain.length);
    const from = Math.max(0, at - 30);
    return refuse(
      FIELD,
      `at character ${at + 1}: ${message}\n  ${plain.slice(from, at + 30)}\n  ${' '.repeat(at - from)}^`,
    );
  }
}

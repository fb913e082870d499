// The one parser of expressions, for kernel formulas, models and observables. It knows no names.
import jsep from 'jsep';
import { quote } from '../base/errors';
import { LIMITS } from '../base/limits';
import { count } from '../base/text';

/** `at` is where it starts in the text. */
export type Syntax = { at: number } & (
  | { type: 'number'; value: number }
  | { type: 'name'; name: string }
  | { type: 'call'; name: string; items: Syntax[] }
  | { type: 'list'; items: Syntax[] }
  | { type: 'index'; of: Syntax; index: Syntax }
  | { type: 'unary'; operator: string; of: Syntax }
  | { type: 'binary'; operator: string; left: Syntax; right: Syntax; bracketed: boolean }
);

export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

export function partsOfSyntax(syntax: Syntax): Syntax[] {
  if ('items' in syntax) return syntax.items;
  if (syntax.type === 'binary') return [syntax.left, syntax.right];
  if (syntax.type === 'index') return [syntax.of, syntax.index];
  return 'of' in syntax ? [syntax.of] : [];
}

/** Something wrong at a place in the text. Whoever knows the text's name words it for the user. */
export class Mistake extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

// Precedence is Python's. jsep has no prefix that binds loosely, so `not` is a binary operator with nothing
// on its left. It would read -r^2 as (-r)^2, so a power is taken right after its base. It keeps no positions.
const NOTHING = 'Nothing';
const starts: number[] = [];
jsep.removeAllLiterals();
for (const operator of ['^', '**']) jsep.removeBinaryOp(operator);
for (const operator of ['==', '!=']) jsep.addBinaryOp(operator, jsep.binary_ops['<']);
jsep.addBinaryOp('or', 1);
jsep.addBinaryOp('and', 2);
jsep.addBinaryOp('not', 3, true);
jsep.hooks.add('gobble-token', function (env) {
  starts.push(this.index);
  // jsep sees no operator at the very end, and would read the nothing before it for ever.
  if (this.expr.slice(this.index, this.index + 4) === 'not') this.throwError('Expected expression after not');
  // jsep's own reading of a number would skip the hook below.
  if (/[\d.]/.test(this.char)) env.node = this.gobbleNumericLiteral();
  else if (/^not(?![\w\P{ASCII}])/u.test(this.expr.slice(this.index, this.index + 4))) env.node = { type: NOTHING };
});
jsep.hooks.add('after-token', function (env) {
  const start = starts.pop() ?? 0;
  if (!env.node) return;
  env.node.start ??= start;
  env.node.bracketed = this.expr[start] === '(';
  this.gobbleSpaces();
  const width = this.char === '^' ? 1 : this.expr.startsWith('**', this.index) ? 2 : 0;
  if (!width) return;
  this.index += width;
  const right = this.gobbleToken();
  if (!right) this.throwError('Expected an exponent');
  env.node = { type: 'BinaryExpression', operator: '^', left: env.node, right, start };
});

function startOf(node: jsep.Expression): number {
  for (let first: unknown = node; first;) {
    const { start, left, test, object, callee } = first as jsep.Expression;
    if (typeof start === 'number') return start;
    first = left ?? test ?? object ?? callee;
  }
  return 0;
}

function convert(expression: jsep.Expression, offset: number, depth: number): Syntax {
  const node = expression as jsep.CoreExpression;
  const at = offset + startOf(node);
  if (depth > LIMITS.expressionDepth)
    throw new Mistake(`This nests more than ${count(LIMITS.expressionDepth)} operations. Give its parts names.`, at);
  // What stands at the head of a call or an index has no position of its own.
  const inner = (child: jsep.Expression | null, start?: number): Syntax => {
    if (!child) throw new Mistake('A value is missing between two commas. Remove one.', at);
    return convert(start === undefined ? child : { start, ...child }, offset, depth + 1);
  };
  const items = (children: (jsep.Expression | null)[]): Syntax[] => children.map((child) => inner(child));
  switch (node.type) {
    case 'Literal':
      return { at, type: 'number', value: Number(node.value) };
    case 'Identifier':
      return { at, type: 'name', name: node.name };
    case 'ThisExpression':
      return { at, type: 'name', name: 'this' };
    case 'ArrayExpression':
      return { at, type: 'list', items: items(node.elements) };
    case 'UnaryExpression':
      return { at, type: 'unary', operator: node.operator, of: inner(node.argument) };
    case 'CallExpression':
      if (node.callee.type === 'MemberExpression' && !node.callee.computed)
        throw new Mistake('A function takes no prefix. Write its name alone, as in sin(x).', at);
      if (node.callee.type !== 'Identifier')
        throw new Mistake('An operator is missing before the bracket. Write * to multiply.', at);
      return { at, type: 'call', name: (node.callee as jsep.Identifier).name, items: items(node.arguments) };
    case 'MemberExpression':
      if (!node.computed) throw new Mistake('A point has no meaning after this. Write a component as v[1].', at);
      return { at, type: 'index', of: inner(node.object, at - offset), index: inner(node.property) };
    case 'BinaryExpression': {
      const { operator, left, right, bracketed } = node;
      if (operator !== 'not')
        return { at, type: 'binary', operator, left: inner(left), right: inner(right), bracketed: bracketed === true };
      if (left.type === NOTHING) return { at, type: 'unary', operator, of: inner(right) };
      throw new Mistake('"not" cannot stand here. Put it in brackets with its condition.', offset + startOf(right) - 4);
    }
  }
  const parts = (expression.body ?? expression.expressions) as jsep.Expression[] | undefined;
  if (parts && parts.length > 1)
    throw new Mistake(
      'An operator is missing. Write * to multiply, and a point for decimals.',
      offset + startOf(parts[1]),
    );
  throw new Mistake('Expected a number, a name or a function, as in 1/(1+r^2)^0.25.', at);
}

/** Each replacement keeps the length, and so the positions. */
export function plainSigns(text: string): string {
  return text
    .replace(/[−–]/g, '-')
    .replace(/[×·⋅]/g, '*')
    .replace(/[^\S\n]/g, ' ');
}

/** `offset` is where the text starts in a longer one. Throws `Mistake`. */
export function parseSyntax(text: string, offset = 0): Syntax {
  const stray = /[^\p{L}\w\s.,()[\]+\-*/^<>=!]|!(?!=)/u.exec(text);
  if (stray) {
    const advice = {
      '&': 'Write "and".',
      '|': 'Write "or", or norm(…) for a length.',
      '!': 'Write "not".',
      '%': 'Write mod(a, b).',
    };
    const [character] = stray;
    throw new Mistake(
      `${quote(character)} has no meaning here. ${advice[character as '&'] ?? 'Use + - * / ^ and round brackets.'}`,
      offset + stray.index,
    );
  }
  starts.length = 0;
  try {
    return convert(jsep(text), offset, 0);
  } catch (error) {
    if (error instanceof RangeError) throw new Mistake('The brackets nest too deeply. Give some parts names.', offset);
    const { description, index } = error as { description?: string; index?: number };
    if (description === undefined || index === undefined) throw error;
    const message = description.startsWith('Variable names')
      ? 'An operator is missing. Write * to multiply, as in 2*r.'
      : `${description.trim()}. ${/^Unexpected/.test(description) ? 'Remove it, or put a value before it' : 'Complete the expression here'}.`;
    throw new Mistake(message, offset + Math.min(index, text.length));
  }
}

/** The text around a place, with a mark under it. */
export function excerpt(line: string, at: number): string {
  const from = Math.max(0, at - 30);
  return `\n  ${line.slice(from, at + 30).trimEnd()}\n  ${' '.repeat(at - from)}^`;
}

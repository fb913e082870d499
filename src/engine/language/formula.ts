// A formula in r, as a tree.

export const FUNCTIONS = {
  sqrt: Math.sqrt,
  abs: Math.abs,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
};

export const OPERATORS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
  '^': Math.pow,
  '<': (a: number, b: number) => Number(a < b),
  '<=': (a: number, b: number) => Number(a <= b),
  min: Math.min,
  max: Math.max,
};

export type FunctionName = keyof typeof FUNCTIONS;
export type Operator = keyof typeof OPERATORS;

export type Expression =
  number | 'r' | { call: FunctionName; of: Expression } | { operator: Operator; left: Expression; right: Expression };

export function call(name: FunctionName, of: Expression): Expression {
  return { call: name, of };
}

export function partsOf(expression: Expression): Expression[] {
  if (typeof expression !== 'object') return [];
  return 'call' in expression ? [expression.of] : [expression.left, expression.right];
}

/** Folds constants only where IEEE 754 fixes the result, which leaves out powers. */
export function combine(left: Expression, operator: Operator, right: Expression): Expression {
  if (typeof left === 'number' && typeof right === 'number' && operator !== '^')
    return OPERATORS[operator](left, right);
  return { operator, left, right };
}

/** For plots, checks and theory. Runs use the compiled program, whose bits do not depend on V8. */
export function evaluate(expression: Expression, r: number): number {
  if (typeof expression === 'number') return expression;
  if (expression === 'r') return r;
  if ('call' in expression) return FUNCTIONS[expression.call](evaluate(expression.of, r));
  return OPERATORS[expression.operator](evaluate(expression.left, r), evaluate(expression.right, r));
}

/** In the model language, with every bracket. */
export function formulaText(expression: Expression): string {
  if (typeof expression === 'number') return expression < 0 ? `(${expression})` : String(expression);
  if (expression === 'r') return expression;
  if ('call' in expression) return `${expression.call}(${formulaText(expression.of)})`;
  const { operator } = expression;
  const [left, right] = [expression.left, expression.right].map(formulaText);
  return operator === 'min' || operator === 'max' ? `${operator}(${left}, ${right})` : `(${left} ${operator} ${right})`;
}

// Turns a formula into instructions over blocks, for `../wasm/psi/program.ts`. Slot 0 holds r².
import { Operation } from '../codes';
import { call, combine, type Expression, type FunctionName, type Operator } from '../../language/formula';

export type Instruction = [operation: Operation, out: number, a: number, b: number];

export interface KernelProgram {
  slots: number;
  constants: Map<number, number>;
  instructions: Instruction[];
  result: number;
  /** What each table stands for, in order. */
  tables: Expression[];
}

const BINARY: Record<Operator, Operation> = {
  '+': Operation.Add,
  '-': Operation.Subtract,
  '*': Operation.Multiply,
  '/': Operation.Divide,
  '^': Operation.Power,
  '<': Operation.Less,
  '<=': Operation.LessOrEqual,
  min: Operation.Min,
  max: Operation.Max,
};

const R_SQUARED = 0;

/** In multiplications, where it is more than one. */
const COSTS: Partial<Record<Operation, number>> = {
  [Operation.Divide]: 2,
  [Operation.Sqrt]: 4,
  [Operation.Exp]: 12,
  [Operation.Log]: 14,
  [Operation.Power]: 99,
  [Operation.Sin]: 99,
  [Operation.Cos]: 99,
  [Operation.Atan]: 99,
};
const TABLE_COST = 8;
const MOST_TABLES = 8;

/** A table is tested at a few points, between which a kink or a jump could hide. */
function isSmooth(expression: Expression): boolean {
  if (typeof expression !== 'object') return true;
  if ('call' in expression) return expression.call !== 'abs' && isSmooth(expression.of);
  return '+-*/^'.includes(expression.operator) && isSmooth(expression.left) && isSmooth(expression.right);
}

export class ProgramBuilder {
  private slots = 1;
  private readonly constants = new Map<number, number>();
  private readonly instructions: Instruction[] = [];
  private known = new Map<string, number>();
  private tablesLeft = MOST_TABLES;
  private readonly tables: Expression[] = [];

  /** Every value has one slot, so a repeated subexpression is computed once. */
  private slotFor(key: string, create: (slot: number) => void): number {
    let slot = this.known.get(key);
    if (slot === undefined) {
      slot = this.slots++;
      this.known.set(key, slot);
      create(slot);
    }
    return slot;
  }

  emit(operation: Operation, a: number, b = a): number {
    return this.slotFor(`${operation} ${a} ${b}`, (out) =>
      this.instructions.push([operation, out, a, operation === Operation.Exp ? this.slots++ : b]),
    );
  }

  /** (1 + (r/length)²)^(−1/4) */
  paperKernel(length: number): number {
    return this.emit(Operation.PaperKernel, R_SQUARED, this.value(length));
  }

  value(expression: Expression): number {
    if (typeof expression === 'number')
      return this.slotFor(String(expression), (slot) => this.constants.set(slot, expression));
    if (expression === 'r') return this.emit(Operation.Sqrt, R_SQUARED);
    if (this.tablesLeft && isSmooth(expression) && ProgramBuilder.isCostly(expression))
      return this.tabulated(expression);
    if ('call' in expression) return this.call(expression.call, expression.of);
    const { operator, left, right } = expression;
    if (operator === '^' && typeof right === 'number') return this.power(left, right);
    if (operator === '^' && typeof left === 'number' && left > 0)
      return this.value(call('exp', left === Math.E ? right : combine(call('log', left), '*', right)));
    if (operator === '*' && left === 'r' && right === 'r') return R_SQUARED;
    if (operator === '*' && left === 1) return this.value(right);
    if ((operator === '*' || operator === '/') && right === 1) return this.value(left);
    return this.emit(BINARY[operator], this.value(left), this.value(right));
  }

  private call(name: FunctionName, x: Expression): number {
    switch (name) {
      case 'tan':
        return this.emit(Operation.Divide, this.call('sin', x), this.call('cos', x));
      case 'tanh':
        return this.emit(
          Operation.Subtract,
          this.value(1),
          this.emit(Operation.Divide, this.value(2), this.value(combine(call('exp', combine(2, '*', x)), '+', 1))),
        );
      case 'sinh':
      case 'cosh': {
        const grown = this.call('exp', x);
        const shrunk = this.emit(Operation.Divide, this.value(1), grown);
        return this.emit(
          Operation.Multiply,
          this.value(0.5),
          this.emit(name === 'sinh' ? Operation.Subtract : Operation.Add, grown, shrunk),
        );
      }
      default: {
        const { Sqrt, Abs, Exp, Log, Sin, Cos, Atan } = Operation;
        return this.emit(
          { sqrt: Sqrt, abs: Abs, exp: Exp, log: Log, sin: Sin, cos: Cos, atan: Atan }[name],
          this.value(x),
        );
      }
    }
  }

  private power(base: Expression, exponent: number): number {
    if (exponent === 0) return this.value(1);
    const [slot, n] = base === 'r' ? [R_SQUARED, exponent / 2] : [this.value(base), exponent];
    if (!Number.isInteger(n) && !(Number.isInteger(n * 4) && Math.abs(n) < 8)) {
      return this.emit(Operation.Exp, this.emit(Operation.Multiply, this.value(n), this.emit(Operation.Log, slot)));
    }
    if (Math.abs(n) > 64) return this.emit(Operation.Power, slot, this.value(n));
    const raised = this.quarterPower(slot, Math.abs(n));
    return n > 0 ? raised : this.emit(Operation.Divide, this.value(1), raised);
  }

  /** A positive multiple of ¼, by square roots and products. */
  private quarterPower(slot: number, n: number): number {
    if (n === 1) return slot;
    if (n < 1) return this.quarterPower(this.emit(Operation.Sqrt, slot), n * 2);
    if (n % 2 === 0) return this.quarterPower(this.emit(Operation.Multiply, slot, slot), n / 2);
    return this.emit(Operation.Multiply, slot, this.quarterPower(slot, n - 1));
  }

  private static isCostly(expression: Expression): boolean {
    const trial = new ProgramBuilder();
    trial.tablesLeft = 0;
    trial.value(expression);
    const operations = trial.instructions.map(([operation]) => operation);
    const cost = operations.reduce((sum, operation) => sum + (COSTS[operation] ?? 1), 0);
    // A lone exponential falls too steeply for the table's far pieces, and is quick enough.
    return cost > TABLE_COST + (operations.includes(Operation.Exp) ? 9 : 0);
  }

  /** The table's own instructions run only to fit it, so they share no slot with the rest. */
  private tabulated(expression: Expression): number {
    return this.slotFor(JSON.stringify(expression), (out) => {
      const [known, tablesLeft, at] = [this.known, this.tablesLeft, this.instructions.length];
      [this.known, this.tablesLeft] = [new Map<string, number>(), 0];
      const result = this.value(expression);
      this.tables.push(expression);
      this.instructions.splice(at, 0, [Operation.Table, out, result, this.instructions.length - at]);
      [this.known, this.tablesLeft] = [known, tablesLeft - 1];
    });
  }

  finish(result: number): KernelProgram {
    return {
      slots: this.slots,
      constants: this.constants,
      instructions: this.instructions,
      result,
      tables: this.tables,
    };
  }
}

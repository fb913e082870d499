// From syntax to graph: looks names up, writes definitions out, and checks what may stand where.
import { quote } from '../base/errors';
import { LIMITS } from '../base/limits';
import type { FieldShape } from '../base/state';
import { plural } from '../base/text';
import { ARGUMENT_COUNTS, OVER_PARTNERS, Operations, isOverAll } from './functions';
import { Graph, READS, type GraphNode, type NodeKind } from './graph';
import { GIVEN_NAMES, spelled } from './names';
import { functionAdvice, paperAdvice, slipAdvice } from './notation';
import { refuseAt, type ModelText, type Place, type Statement } from './statements';
import type { Syntax } from './syntax';

/** Where an expression stands. */
export interface Context {
  part: 'initial' | 'equation' | 'observable' | 'key' | 'constant';
  /** The field whose equation or initial value this is. */
  field?: FieldShape;
  /** What it is directly inside. */
  within?: 'partners' | 'all';
  /** Whether any partner sum is around it. */
  inSum?: boolean;
  /** Between [ ], where a draw is a scalar. */
  inList?: boolean;
}

/** An argument is expanded where the definition uses it, once for each context, so a draw in it is one draw. */
interface Argument {
  syntax: Syntax;
  scope: Scope;
  made: Map<string, GraphNode>;
}

interface Scope {
  source: ModelText;
  bound: ReadonlyMap<string, Argument>;
  /** The definitions that are being written out. */
  path: string[];
}

export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];
const MOST_STEPS = 10 * LIMITS.operations;
const COUNT_WORDS = ['no', 'one', 'two', 'three'];

const keyOf = ({ part, field, within, inSum, inList }: Context): string =>
  [part, field?.name, within, inSum, inList].join();

export class Expander {
  readonly operations = new Operations(new Graph());
  private readonly expanded = new Map<string, GraphNode>();
  private steps = 0;
  private depth = 0;
  private drawn = 0;

  constructor(private readonly declared: ReadonlyMap<string, Statement>) {}

  body({ body, place, name, kind }: Statement, context: Context): GraphNode {
    const path = kind === 'observe' || kind === 'definition' ? [name] : [];
    return this.expand(body, { source: place.source, bound: new Map(), path }, context);
  }

  private expand(syntax: Syntax, scope: Scope, context: Context): GraphNode {
    const place = { source: scope.source, at: syntax.at };
    if (++this.steps > MOST_STEPS || ++this.depth > LIMITS.expressionDepth)
      refuseAt(place, 'With its definitions written out, the model is too large. Simplify it, or use this less often.');
    const node = this.build(syntax, scope, context, place);
    this.depth--;
    return node;
  }

  private build(syntax: Syntax, scope: Scope, context: Context, place: Place): GraphNode {
    const { operations } = this;
    switch (syntax.type) {
      case 'number':
        if (!Number.isFinite(syntax.value)) refuseAt(place, 'This number is too large for float64. Rescale the model.');
        return operations.number(syntax.value, place);
      case 'name':
        return this.value(spelled(syntax.name), scope, context, place);
      case 'call':
        return this.call(spelled(syntax.name), syntax.items, scope, context, place);
      case 'binary':
        return this.binary(syntax, scope, context, place);
      case 'unary': {
        const of = this.expand(syntax.of, scope, context);
        return syntax.operator === '+' ? of : operations.apply(syntax.operator === '-' ? 'neg' : 'not', [of], place);
      }
      case 'list': {
        if (!syntax.items.length) refuseAt(place, 'A vector needs its components, as in [a, b].');
        const items = syntax.items.map((item) =>
          operations.scalar(
            this.expand(item, scope, { ...context, inList: true }),
            { ...place, at: item.at },
            'A component',
          ),
        );
        return operations.apply('list', items, place, { vector: true });
      }
      case 'index': {
        const of = this.expand(syntax.of, scope, context);
        const letter = syntax.index.type === 'name' && syntax.index.name;
        if (
          (letter === 'i' || letter === 'j') &&
          of.kind === 'field' &&
          !this.declared.has(letter) &&
          !scope.bound.has(letter)
        )
          refuseAt(
            place,
            `[ ] picks a component, not a particle. Write ${of.name} for the particle's own, and ${of.name}_j for the partner's.`,
          );
        if (!of.vector)
          refuseAt(place, 'This is a scalar, and has no components. Leave out the [ ], or write * to multiply.');
        const at = { ...place, at: syntax.index.at };
        const index = operations.constant(this.expand(syntax.index, scope, context), at, "A component's number");
        return operations.apply('component', [of, index], at, { vector: false });
      }
    }
  }

  private binary(syntax: Syntax & { type: 'binary' }, scope: Scope, context: Context, place: Place): GraphNode {
    const { operator, left, right } = syntax;
    const { operations } = this;
    const [a, b] = [this.expand(left, scope, context), this.expand(right, scope, context)];
    if (['+', '-', '*', '/', '^', 'and', 'or'].includes(operator))
      return operations.apply(operator as NodeKind, [a, b], place);
    if (!COMPARISONS.includes(operator))
      refuseAt(
        { ...place, at: right.at },
        `The operator ${operator} before this is not known. Use + - * / ^ < <= > >= == !=.`,
      );
    // As in Python, a < b < c means a < b and b < c.
    const chains = left.type === 'binary' && !left.bracketed && COMPARISONS.includes(left.operator);
    const sides = [chains ? this.expand(left.right, scope, context) : a, b];
    const compared = operator.startsWith('>')
      ? operations.apply(operator.replace('>', '<') as NodeKind, sides.reverse(), place)
      : operations.apply(operator as NodeKind, sides, place);
    return chains ? operations.apply('and', [a, compared], place) : compared;
  }

  private isField(name: string): boolean {
    return ['scalar', 'vector'].includes(this.declared.get(name)?.kind ?? '');
  }

  private particleValue(name: string, partner: boolean, context: Context, place: Place, written: string): GraphNode {
    if (partner && context.within !== 'partners')
      refuseAt(
        place,
        context.within === 'all'
          ? `${quote(written)} needs a partner, and mean, max and min have none. Write mean_j(…) for a mean over partners.`
          : `${quote(written)} needs a partner, so it can stand only inside mean_j(…) or sum_j(…).`,
      );
    const reads = partner ? READS.partner : READS.own;
    const { graph } = this.operations;
    if (name === 'index') return graph.node('index', [], place, { partner, reads });
    return graph.node('field', [], place, { name, partner, reads, vector: this.declared.get(name)?.kind === 'vector' });
  }

  private needPositions(what: string, place: Place): void {
    if (!this.isField('x'))
      refuseAt(
        place,
        `${what} needs positions, and there is no field x. Declare one, as in vector x = uniform(-1, 1).`,
      );
  }

  private value(name: string, scope: Scope, context: Context, place: Place): GraphNode {
    const { operations } = this;
    const argument = scope.bound.get(name);
    if (argument) {
      const key = keyOf({ ...context, inList: undefined });
      const node = argument.made.get(key) ?? this.expand(argument.syntax, argument.scope, context);
      argument.made.set(key, node);
      return node;
    }
    const statement = this.declared.get(name);
    const own = name.replace(/_j$/, '');
    if (statement?.kind === 'parameter') return operations.graph.node('parameter', [], place, { name });
    if (own === 'index' || this.isField(own)) return this.particleValue(own, own !== name, context, place, name);
    if (statement) return this.definition(statement, undefined, scope, context, place);
    if (name === 'pi' || name === 'e') return operations.number(name === 'e' ? Math.E : Math.PI, place);
    if (name === 'N' || name === 'd') return operations.graph.node(name, [], place);
    if (name === 't') return operations.graph.node(name, [], place, { reads: READS.system });
    if (name === 'r') {
      this.needPositions('r', place);
      const ends = [true, false].map((partner) => this.particleValue('x', partner, context, place, name));
      return operations.apply('norm', [operations.apply('-', ends, place)], place, { vector: false });
    }
    if (name === 'noise' || name === 'commonNoise') {
      if (context.part !== 'equation')
        refuseAt(
          place,
          `${name} can stand only in an equation.${context.part === 'initial' ? ' For a random initial value, write normal().' : context.part === 'key' ? ' Write normal().' : ' Remove it.'}`,
        );
      if (context.within) refuseAt(place, `${name} cannot stand inside a sum over particles. Add it outside.`);
      return operations.graph.node('noise', [], place, {
        reads: READS.own | READS.noise,
        ...(name === 'noise' && context.field),
      });
    }
    if (name === 'dt')
      refuseAt(place, 'The step dt is not known to a model. Write the rate itself, as in dv/dt = -v + noise.');
    if (ARGUMENT_COUNTS.has(name)) refuseAt(place, `${name} is a function. Give it its brackets, as in ${name}(…).`);
    if (own !== name && this.declared.has(own))
      refuseAt(
        place,
        `${quote(name)} is not known: only fields and index have a partner's value. Write it in terms of those.`,
      );
    const values = [...this.declared.values()].filter((each) => !each.arguments).map((each) => each.name);
    const fields = values.filter((each) => this.isField(each));
    const slip = slipAdvice(name, [
      ...scope.bound.keys(),
      ...values,
      ...fields.map((each) => `${each}_j`),
      ...GIVEN_NAMES,
    ]);
    const declaring = `${slip}${slip ? 'Or declare' : 'Declare'} it, as in parameter ${name.slice(0, 30)} = 1.`;
    return refuseAt(place, `${quote(name)} is not known. ${paperAdvice(name, fields) ?? declaring}`);
  }

  private definition(
    statement: Statement,
    items: Syntax[] | undefined,
    scope: Scope,
    context: Context,
    place: Place,
  ): GraphNode {
    const { name, arguments: names = [] } = statement;
    if (names.length !== (items?.length ?? 0))
      refuseAt(place, `${name} takes ${plural(names.length, 'argument')}. Write it as ${name}(${names.join(', ')}).`);
    if (scope.path.includes(name)) refuseCycle(place, scope.path, name);
    const key = `${name} ${keyOf(context)}`;
    const known = this.expanded.get(key);
    if (known) return known;
    const bound = new Map(items?.map((syntax, k) => [names[k], { syntax, scope, made: new Map<string, GraphNode>() }]));
    const { drawn } = this;
    const node = this.expand(
      statement.body,
      { source: statement.place.source, bound, path: [...scope.path, name] },
      context,
    );
    // A draw is made afresh wherever its definition is used.
    if (!items && drawn === this.drawn) this.expanded.set(key, node);
    return node;
  }

  /** Where the arguments of one of the language's own functions stand. */
  private inside(name: string, given: number, context: Context, place: Place): Context {
    const only = (part: Context['part'], where: string): void => {
      if (context.part !== part) refuseAt(place, `${name} can stand only in ${where}.`);
    };
    if (['uniform', 'normal', 'centred'].includes(name)) {
      if (context.part !== 'key')
        only(
          'initial',
          `an initial value, or in batchBy. ${name === 'centred' ? 'Write f - mean(f)' : 'For randomness in an equation, write noise'}`,
        );
      if (context.inSum) refuseAt(place, `${name} cannot stand inside a partner sum. Draw it as a field of its own.`);
      this.drawn++;
    }
    if (name === 'clusters' || name === 'largestCluster') {
      only('observable', 'an observable. Write it in an observe line');
      this.needPositions(name, place);
    }
    if (isOverAll(name, given)) return { ...context, within: 'all' };
    if (!OVER_PARTNERS.includes(name)) return context;
    if (context.inSum) refuseAt(place, 'A partner sum cannot stand inside another. Take it out of the outer one.');
    return { ...context, within: 'partners', inSum: true };
  }

  private call(name: string, items: Syntax[], scope: Scope, context: Context, place: Place): GraphNode {
    const statement = this.declared.get(name);
    if (statement?.arguments) return this.definition(statement, items, scope, context, place);
    const counts = ARGUMENT_COUNTS.get(name);
    if (!counts) {
      if (this.isField(name) && items[0]?.type === 'name' && items[0].name === 't')
        refuseAt(place, `${quote(name)} is not a function. Write ${name} alone for its present value.`);
      if (statement || scope.bound.has(name) || GIVEN_NAMES.includes(name))
        refuseAt(place, `${quote(name)} is not a function. Write * before the bracket to multiply.`);
      const functions = [...this.declared.values()].filter((each) => each.arguments).map((each) => each.name);
      return refuseAt(
        place,
        `${quote(name)} is not a function. ${functionAdvice(name, [...functions, ...ARGUMENT_COUNTS.keys()])}`,
      );
    }
    if (!counts.includes(items.length))
      refuseAt(
        place,
        `${name} takes ${counts.map((each) => COUNT_WORDS[each]).join(' or ')} argument${counts.join() === '1' ? '' : 's'}, not ${items.length}. Separate them by commas, and write decimals with a point.`,
      );
    const inner = this.inside(name, items.length, context, place);
    const of = items.map((item) => this.expand(item, scope, inner));
    const places = items.map(({ at }) => ({ ...place, at }));
    return this.operations.call(name, of, places, place, context.field?.vector === true && !context.inList);
  }
}

export function refuseCycle(place: Place, path: string[], name: string): never {
  const cycle = [...path.slice(path.indexOf(name)), name].join(' → ');
  return refuseAt(place, `This is a cycle: ${cycle}. A definition cannot use itself, so break it.`);
}

// A whole model: its statements checked against each other, and expanded.
import { quote } from '../base/errors';
import { LIMITS } from '../base/limits';
import type { FieldShape } from '../base/state';
import { checkDefinitions } from './definitions';
import { Expander, type Context } from './expand';
import { ARGUMENT_COUNTS } from './functions';
import { READS, isPartnerSum, isReduction, nodesUnder, staysLinear, type GraphNode } from './graph';
import { GIVEN_NAMES, OPERATOR_WORDS } from './names';
import { slipAdvice } from './notation';
import { mistakesIn, parseScalar, scalarOf } from './scalar';
import { lineOf, refuseAt, statementsOf, type ModelText, type Place, type Statement } from './statements';
import { Mistake, type Syntax } from './syntax';

export interface ModelField extends FieldShape {
  start: GraphNode;
  /** A field with none is constant. */
  rate?: GraphNode;
  period?: GraphNode;
  place: Place;
}

export interface ModelParameter {
  name: string;
  value: number;
  help: string;
}

export interface OwnObservable {
  name: string;
  node: GraphNode;
  /** Its comment, or else its expression. */
  help: string;
  place: Place;
  /** Whether the model's text has it, and not the experiment. */
  isInText: boolean;
}

export interface Equations {
  /** The opening comment. */
  about: string;
  dimension?: { value: number; place: Place };
  parameters: ModelParameter[];
  /** In the order declared. */
  fields: ModelField[];
  /** Each after those whose initial values it reads. */
  startOrder: ModelField[];
  observables: OwnObservable[];
  /** A number for each particle, where one was asked for. */
  perParticle?: GraphNode;
  /** Where a noise first stands, if there is one. */
  noise?: Place;
  /** Where an equation is first not linear in its partner sums, which batches then bias. */
  bias?: Place;
  /** As they were written, the experiment's own observables among them. */
  statements: Statement[];
}

/** An expression with a number for each particle. A key may draw, and may be a vector of one component. */
export interface Asked extends ModelText {
  part?: 'key';
  /** From 0, where a vector is wanted. `dx/dt` is then the rate of x, without its noise. */
  component?: number;
}

function declare(statements: Statement[]): Map<string, Statement> {
  const declared = new Map<string, Statement>();
  const seen = new Map<string, Statement>();
  for (const statement of statements) {
    const { kind, name, place, arguments: names = [] } = statement;
    const what = { equation: `d${name}/dt`, periodic: `periodic ${name}`, dimension: 'dimension' }[kind as string];
    const earlier = seen.get(what ?? `name ${name}`)?.place;
    if (earlier)
      refuseAt(
        place,
        `${quote(what ?? name)} is declared twice, first on line ${lineOf(earlier)}${earlier.source === place.source ? '' : ` of ${earlier.source.field}`}. Remove or rename one.`,
      );
    seen.set(what ?? `name ${name}`, statement);
    if (what) continue;
    if ([...GIVEN_NAMES, ...OPERATOR_WORDS].includes(name) || (names.length && ARGUMENT_COUNTS.has(name)))
      refuseAt(place, `${quote(name)} has its own meaning in the language. Choose another name.`);
    if (name.endsWith('_j'))
      refuseAt(place, `${quote(name)} ends in _j, which marks a partner's field. Choose another name.`);
    if (name.length > LIMITS.nameLength)
      refuseAt(place, `${quote(name)} is longer than ${LIMITS.nameLength} characters. Shorten it.`);
    if (new Set(names).size < names.length) refuseAt(place, `${name} names an argument twice. Rename one.`);
    declared.set(name, statement);
  }
  return declared;
}

/** The number is stored with the experiment, so a replay does not depend on how it was worked out. */
function numberIn(
  syntax: Syntax,
  source: ModelText,
  advice: string,
  declared?: ReadonlyMap<string, Statement>,
): number {
  const refuseOwn = (name: string, at: number): undefined =>
    declared?.has(name) || GIVEN_NAMES.slice(1).includes(name)
      ? refuseAt({ source, at }, `This must be a finite number. ${advice}`)
      : undefined;
  const call = ({ name, at }: Syntax & { type: 'call' }): undefined =>
    declared?.get(name)?.arguments && refuseOwn(name, at);
  try {
    const value = scalarOf(syntax, { value: refuseOwn, call, values: ['pi', 'e'] })(0);
    return Number.isFinite(value)
      ? value
      : refuseAt({ source, at: syntax.at }, `This must be a finite number. ${advice}`);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    return refuseAt({ source, at: error.at }, error.message);
  }
}

function dimensionIn({ body, place: { source } }: Statement): Equations['dimension'] {
  const advice = `Use a whole number from 1 to ${LIMITS.dimension}.`;
  const [value, place] = [numberIn(body, source, advice), { source, at: body.at }];
  if (!Number.isInteger(value) || value < 1 || value > LIMITS.dimension)
    refuseAt(place, `${value} is not a dimension. ${advice}`);
  return { value, place };
}

const bodyPlace = ({ place, body }: Statement): Place => ({ ...place, at: body.at });

function fieldsIn(statements: Statement[], expander: Expander): ModelField[] {
  const declarations = statements.filter(({ kind }) => kind === 'scalar' || kind === 'vector');
  const names = declarations.map(({ name }) => name);
  if (declarations.length > LIMITS.fields)
    refuseAt(
      declarations[LIMITS.fields].place,
      `A model has at most ${LIMITS.fields} fields. Remove some, or join scalars into a vector.`,
    );
  for (const { kind, name, place } of statements) {
    if (!(kind === 'equation' || kind === 'periodic') || names.includes(name)) continue;
    const own = name.replace(/_i$/, '').slice(0, 30);
    const indexless = own === name ? '' : `Write ${own}, which is the particle's own. `;
    const declaring = `Declare it with its initial value, as in vector ${own} = uniform(-1, 1), or as a scalar.`;
    refuseAt(
      place,
      `${quote(name)} is not a field. ${indexless || slipAdvice(name, names)}${names.includes(own) ? '' : declaring}`.trim(),
    );
  }

  return declarations.map((declaration) => {
    const field = { name: declaration.name, vector: declaration.kind === 'vector' };
    const fitted = (statement: Statement, part: Context['part']): GraphNode => {
      const node = expander.body(statement, { part, field });
      if (node.vector === field.vector || (field.vector && !node.reads)) return node;
      return refuseAt(
        bodyPlace(statement),
        field.vector
          ? `${field.name} is a vector, and this is a scalar. Multiply it by a vector, give the components as [a, b], or declare scalar ${field.name}.`
          : `${field.name} is a scalar, and this is a vector. Take its norm(…) or a component such as v[1], or declare vector ${field.name}.`,
      );
    };
    const [equation, periodic] = ['equation', 'periodic'].map((kind) =>
      statements.find((statement) => statement.kind === kind && statement.name === field.name),
    );
    return {
      ...field,
      place: declaration.place,
      start: fitted(declaration, 'initial'),
      rate: equation && fitted(equation, 'equation'),
      period:
        periodic &&
        expander.operations.constant(expander.body(periodic, { part: 'constant' }), bodyPlace(periodic), 'A period'),
    };
  });
}

function inStartOrder(fields: ModelField[]): ModelField[] {
  const done = new Set<ModelField>();
  const visit = (field: ModelField, path: ModelField[]): void => {
    if (path.includes(field)) {
      const cycle = [...path.slice(path.indexOf(field)), field].map(({ name }) => name);
      refuseAt(
        field.place,
        `The initial values form a cycle: ${cycle.join(' → ')}. Give one of them a value that reads none of the others.`,
      );
    }
    if (done.has(field)) return;
    const read = nodesUnder([field.start]).filter(({ kind }) => kind === 'field');
    for (const other of fields) if (read.some(({ name }) => name === other.name)) visit(other, [...path, field]);
    done.add(field);
  };
  for (const field of fields) visit(field, []);
  return [...done];
}

function ownObservable(statement: Statement, expander: Expander, model: ModelText): OwnObservable {
  const { name, place, help, body } = statement;
  const node = expander.operations.scalar(
    expander.body(statement, { part: 'observable' }),
    bodyPlace(statement),
    'An observable',
  );
  if (node.reads & READS.own)
    refuseAt(
      bodyPlace(statement),
      `An observable is one number for the whole system, and ${name} has one for each particle. Put it inside mean(…), max(…) or min(…).`,
    );
  const written = place.source.text.slice(place.source.text.lastIndexOf('=', body.at) + 1).split('\n')[0];
  return { name, node, place, help: help || written.trim(), isInText: place.source === model };
}

function perParticleNode(source: Asked, expander: Expander, fields: ModelField[]): GraphNode {
  const { operations } = expander;
  const { part, component } = source;
  const body = mistakesIn(source.field, source.text, () => parseScalar(source.text));
  const place = { source, at: body.at };
  const moving = fields.find(({ name }) => component !== undefined && source.text.replace(/\s/g, '') === `d${name}/dt`);
  const node =
    moving?.rate ?? expander.body({ kind: 'observe', name: '', help: '', place, body }, { part: part ?? 'observable' });
  if (component === undefined) return part ? node : operations.scalar(node, place, 'This');
  if (node.vector)
    return operations.apply('component', [node, operations.number(component + 1, place)], place, { vector: false });
  return moving || !component
    ? node
    : refuseAt(place, 'This must be a vector, and is a scalar. Give its components, as in [a, b].');
}

function biasIn(rates: GraphNode[]): Place | undefined {
  const summing = new Set<GraphNode>();
  for (const node of nodesUnder(rates, (each) => isPartnerSum(each) || isReduction(each))) {
    if (isReduction(node)) continue;
    if (!isPartnerSum(node) && !staysLinear(node, (inner) => summing.has(inner))) return node.place;
    if (isPartnerSum(node) || node.of.some((inner) => summing.has(inner))) summing.add(node);
  }
  return undefined;
}

/** An observable written in an experiment, as "speed = mean(norm(v))". */
export function definedObservable(text: string): Statement {
  const source = { field: 'observables', text };
  const [statement, ...more] = statementsOf(source);
  if (!statement || more.length || statement.arguments || !['definition', 'observe'].includes(statement.kind))
    refuseAt(
      { source, at: 0 },
      'This is not an observable. Write a name, or one definition such as speed = mean(norm(v)).',
    );
  return { ...statement, kind: 'observe' };
}

/** `definitions` are the experiment's own observables. Throws `InputError`. */
export function parseEquations(model: ModelText, definitions: readonly string[] = [], asked?: Asked): Equations {
  const statements = [...statementsOf(model), ...definitions.map(definedObservable)];
  const declared = declare(statements);
  const expander = new Expander(declared);
  const ofKind = (kind: Statement['kind']): Statement[] => statements.filter((statement) => statement.kind === kind);
  const fields = fieldsIn(statements, expander);
  if (!fields.length)
    refuseAt(
      { source: model, at: 0 },
      'The model has no field. Declare one with its initial value, as in vector x = uniform(-1, 1).',
    );
  const observables = ofKind('observe').map((statement) => ownObservable(statement, expander, model));
  checkDefinitions(ofKind('definition'), declared);
  const rates = fields.flatMap(({ rate }) => rate ?? []);
  return {
    about: (/^\s*((?:#.*\n\s*)*)/.exec(model.text)?.[1] ?? '').replace(/\s*#+\s*/g, ' ').trim(),
    dimension: ofKind('dimension').map(dimensionIn)[0],
    parameters: ofKind('parameter').map(({ name, body, help }) => ({
      name,
      help,
      value: numberIn(
        body,
        model,
        `For a value that follows from others, write ${name} = … without "parameter".`,
        declared,
      ),
    })),
    fields,
    startOrder: inStartOrder(fields),
    observables,
    perParticle: asked && perParticleNode(asked, expander, fields),
    noise: nodesUnder(rates).find(({ kind }) => kind === 'noise')?.place,
    bias: biasIn(rates),
    statements,
  };
}

export function allNodes({ fields, observables, perParticle }: Equations): GraphNode[] {
  return nodesUnder([
    ...fields.flatMap(({ start, rate }) => (rate ? [start, rate] : start)),
    ...observables.map(({ node }) => node),
    ...(perParticle ? [perParticle] : []),
  ]);
}

// The passes of a step: the equations, by either integrator, and the rules.
import type { ModelField } from '../language/fields';
import type { GraphNode } from '../language/graph';
import type { Compiler, Reducing, Writing } from './compiler';
import type { Instance } from './lower';
import { ARGUMENTS, type Store } from './particle-loops';
import type { Term } from './terms/terms';

export interface Stepping {
  /** The means, maxima and minima that the equations read. */
  held: Reducing[];
  euler: Writing;
  rk4: Writing;
  /** With the means that they read. */
  rules?: Writing & { held: Reducing[] };
}

/** What `stage` means to the `rk4` loop. The two between are 1 and 2. */
export const STAGES = { first: 0, last: 3, lastAndWrap: 4 };

interface Component {
  field: string;
  c: number;
  slot: number;
  value: Term;
}

/** `values` has a list for each field. A constant stands for every component. */
export function componentsOf(compiler: Compiler, fields: Pick<ModelField, 'name'>[], values: Term[][]): Component[] {
  return fields.flatMap(({ name: field }, k) =>
    compiler.inputs.slotsOfField(field).map((slot, c) => ({ field, c, slot, value: values[k][c] ?? values[k][0] })),
  );
}

/** Writes the value wrapped. Its path gets there without a break, or with `near` by the image nearest to that. */
export function placing(
  compiler: Compiler,
  { field, c, slot, value }: Component,
  side: 0 | 1 = 0,
  near = value,
): Store[] {
  const term = compiler.wrapped(field, c, value);
  return [{ array: 'to', side, slot, term }, ...compiler.turning(field, c, near, term, side)];
}

function rk4Stores(compiler: Compiler, rates: Component[], ruled: ModelField[]): Store[] {
  const t = compiler.terms;
  const [reach, stage] = [t.input('argument', ARGUMENTS.reach), t.input('argument', ARGUMENTS.stage)];
  const [isLater, isLast] = [t.lt(STAGES.first, stage), t.lt(STAGES.last - 1, stage)];
  const weight = t.select(t.make('andNot', [isLater, isLast]), 2, 1);
  const advanced = rates.flatMap(({ field, c, slot, value: rate }): Store[] => {
    const slopes = t.add(t.select(isLater, t.input('slopes', slot), 0), t.mul(weight, rate));
    const next = t.add(t.input('state', slot), t.mul(reach, t.select(isLast, slopes, rate)));
    const wrapped = compiler.wrapped(field, c, next);
    const term = wrapped === next ? next : t.select(t.eq(stage, STAGES.lastAndWrap), wrapped, next);
    return [
      { array: 'slopes', slot, term: slopes },
      { array: 'to', slot, term },
      ...compiler.turning(field, c, next, term),
    ];
  });
  // The stages also read the fields that only rules change.
  const copied = componentsOf(
    compiler,
    ruled,
    ruled.map(({ name }) => compiler.inputs.field(name, 0)),
  );
  return [
    ...advanced,
    ...copied.flatMap(({ field, c, slot, value }): Store[] => [
      { array: 'to', slot, term: value },
      ...compiler.turning(field, c, value, value),
    ]),
  ];
}

export function stepping(compiler: Compiler, { equations: { fields }, dt }: Instance, nearRadius: number): Stepping {
  const t = compiler.terms;
  const [moving, ruled] = [fields.filter(({ rate }) => rate), fields.filter(({ rule }) => rule)];
  const rates: GraphNode[] = moving.flatMap(({ rate }) => rate ?? []);
  const rules: GraphNode[] = ruled.flatMap(({ rule }) => rule ?? []);
  const euler = compiler.writing(rates, nearRadius, (values, side) =>
    componentsOf(compiler, moving, values).flatMap((rate) =>
      placing(compiler, { ...rate, value: t.add(t.input('from', rate.slot, side), t.mul(rate.value, dt)) }, side),
    ),
  );
  const stores = rk4Stores(
    compiler,
    componentsOf(compiler, moving, euler.values),
    ruled.filter(({ rate }) => !rate),
  );
  const assigning = (values: Term[][], side: 0 | 1): Store[] =>
    componentsOf(compiler, ruled, values).flatMap((own) =>
      placing(compiler, own, side, t.input('from', own.slot, side)),
    );
  return {
    held: compiler.reductionsUnder(rates),
    euler,
    rk4: { ...euler, write: compiler.particleLoop({ pass: euler.pass, stores }), writePairs: undefined },
    rules: rules.length
      ? { ...compiler.writing(rules, nearRadius, assigning), held: compiler.reductionsUnder(rules) }
      : undefined,
  };
}

// What a typed model's equations do with distances and with time, for the guard of its exact reference.
import { widthOf } from '../base/state';
import {
  TIME,
  dependenceOn,
  distanceIn,
  signedDistanceIn,
  unknownLengthIn,
  type Dependence,
} from '../compile/formulas';
import type { Instance } from '../compile/lower';
import { constantOf } from '../compile/constants';
import type { Features } from '../exact/guarded';
import type { ModelField } from '../language/fields';
import type { GraphNode } from '../language/graph';
import type { Layout } from '../machine/layout';

const ratesOf = ({ equations }: Instance): GraphNode[] => equations.fields.flatMap(({ rate }) => rate ?? []);

/** How `roots` depend on a pair's distance in the field. */
export function onDistance(instance: Instance, field: ModelField, roots: GraphNode[]): Dependence[] {
  const variables =
    widthOf(field, instance.dimension) > 1
      ? [distanceIn(field.name)]
      : [1, -1].map((sign) => signedDistanceIn(field.name, sign));
  return variables.map((variable) => dependenceOn(variable, roots, (node) => constantOf(instance, node)));
}

function onTime(instance: Instance): Dependence {
  return dependenceOn(TIME, ratesOf(instance), (node) => constantOf(instance, node));
}

export function featuresOf(instance: Instance, { places }: Layout): Features {
  const formulasIn = ({ formulas }: Dependence): Features['ofTime'] => formulas.map(({ formula }) => formula);
  return {
    ofTime: formulasIn(onTime(instance)),
    ofDistance: instance.equations.fields
      .filter(({ rate }) => rate)
      .map((field) => ({
        place: places[field.name],
        formulas: onDistance(instance, field, ratesOf(instance)).flatMap(formulasIn),
      })),
  };
}

/** A part of the equations that may be sudden, and that the guard cannot follow. */
export function unguardedIn(instance: Instance, changes: (node: GraphNode) => boolean): GraphNode | undefined {
  const rates = ratesOf(instance);
  const known = [onTime(instance), ...instance.equations.fields.flatMap((field) => onDistance(instance, field, rates))];
  return unknownLengthIn(rates, (node) => !changes(node) || known.some(({ covered }) => covered.has(node)));
}

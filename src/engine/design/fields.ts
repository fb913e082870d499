// The schema's keys as a table, for messages, lenient reading and the form.
import * as z from 'zod';
import { networkKeyIn, parameterIn } from '../base/paths';
import { inGreek } from '../language/names';
import { designSchema, parametersSchema } from './schema';

export interface Field {
  type?: string;
  title?: string;
  description?: string;
  'x-symbol'?: string;
  default?: unknown;
  enum?: string[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  items?: Field;
  anyOf?: Field[];
  properties?: Record<string, Field>;
  additionalProperties?: Field | false;
}

export function describeSchema(schema: z.ZodType): Field {
  return z.toJSONSchema(schema, { io: 'input' }) as Field;
}

export const JSON_SCHEMA = describeSchema(designSchema);

function entries(field: Field, prefix: string): [string, Field][] {
  return Object.entries(field.properties ?? {}).flatMap(([key, child]) => [
    [prefix + key, child],
    ...entries(child, `${prefix}${key}.`),
  ]);
}

export const FIELDS: ReadonlyMap<string, Field> = new Map(entries(JSON_SCHEMA, ''));

export const SWEEPABLE_KEYS = [...FIELDS.keys()].filter(
  (key) =>
    key.split('.')[0] in parametersSchema.shape &&
    !['observables', 'model.equations', 'model.file', 'model.name', 'model.networks'].includes(key),
);

/** The schema's entry, or one made for a typed model's parameter or network. */
export function fieldOf(key: string): Field | undefined {
  const name = parameterIn(key);
  const ofNetwork = networkKeyIn(key);
  const part =
    ofNetwork && (FIELDS.get('model.networks')?.additionalProperties || undefined)?.properties?.[ofNetwork.part];
  if (part)
    return {
      ...part,
      title: ofNetwork.part === 'file' ? `Network ${ofNetwork.name}` : `${part.title}, ${ofNetwork.name}`,
    };
  if (name === undefined) return FIELDS.get(key);
  return { type: 'number', title: name, ...(inGreek(name) !== name && { 'x-symbol': inGreek(name) }) };
}

export function isNumeric(field: Field | undefined): boolean {
  return field?.type === 'number' || field?.type === 'integer';
}

/** The shortest name that a reader knows the key by. */
export function symbolOf(key: string): string {
  const field = fieldOf(key);
  return field?.['x-symbol'] ?? parameterIn(key) ?? field?.title?.toLowerCase() ?? key;
}

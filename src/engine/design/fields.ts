// The schema's keys as a table, for messages, lenient reading and the form.
import * as z from 'zod';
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
  (key) => key.split('.')[0] in parametersSchema.shape && key !== 'observables',
);

export function isNumeric(field: Field | undefined): boolean {
  return field?.type === 'number' || field?.type === 'integer';
}

/** The shortest name that a reader knows the key by. */
export function symbolOf(key: string): string {
  const field = FIELDS.get(key);
  return field?.['x-symbol'] ?? field?.title?.toLowerCase() ?? key;
}

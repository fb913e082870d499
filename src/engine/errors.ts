export interface Problem {
  /** The key, dotted where nested, or the file. */
  field: string;
  /** What is wrong with which value, and the way out. */
  message: string;
}

/** Bad input. Nothing has been stored when one is thrown. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(readonly problems: Problem[]) {
    super(problems.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join('\n'));
  }
}

export function refuse(field: string, message: string): never {
  throw new InputError([{ field, message }]);
}

/** A user's value, short enough for a message. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' || value === undefined ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

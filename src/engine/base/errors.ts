export interface Problem {
  /** The key, dotted where nested, or the file. */
  field: string;
  /** What is wrong with which value, and the way out. */
  message: string;
  /** Other words for the window, where the way out is a control and not a command or JSON. */
  inWindow?: string;
  /** Which of a list of sweeps it is in, from 0. */
  sweep?: number;
  /** Where it is in the key's text, from 0. */
  at?: number;
}

/** Bad input. Nothing has been stored when one is thrown. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(readonly problems: Problem[]) {
    super(problems.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join('\n'));
  }
}

export function refuse(field: string, message: string, inWindow?: string): never {
  throw new InputError([{ field, message, ...(inWindow && { inWindow }) }]);
}

/** Does the work, and changes each problem that it is refused with. */
export function rewording<T>(work: () => T, change: (problem: Problem) => Problem): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(change)) : error;
  }
}

/** A user's value, short enough for a message. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' || value === undefined ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A result or an error, in a form that can cross between threads and processes. */
export type Reply<T> = { value: T } | { message: string; problems?: Problem[] };

export async function replyOf<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { message: messageOf(error), ...(error instanceof InputError && { problems: error.problems }) };
  }
}

export function valueOf<T>(reply: Reply<T>): T {
  if ('value' in reply) return reply.value;
  throw reply.problems ? new InputError(reply.problems) : new Error(reply.message);
}

export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

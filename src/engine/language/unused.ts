// Definitions that nothing uses. The commonest is an equation that was written in another notation.
import { spelled } from './names';
import type { Statement } from './statements';
import { partsOfSyntax, type Syntax } from './syntax';

function namesIn(body: Syntax): string[] {
  const parts = [body];
  for (const part of parts) parts.push(...partsOfSyntax(part));
  return parts.flatMap((part) => (part.type === 'name' || part.type === 'call' ? spelled(part.name) : []));
}

/** `alsoUsed` are the names that something outside the statements reads. */
export function unusedDefinitions(statements: Statement[], alsoUsed: string[]): Statement[] {
  const readBy = ({ body, arguments: bound = [] }: Statement): string[] =>
    namesIn(body).filter((name) => !bound.includes(name));
  const definitions = statements.filter(({ kind }) => kind === 'definition');
  const used = new Set([...alsoUsed, ...statements.filter(({ kind }) => kind !== 'definition').flatMap(readBy)]);
  for (const name of used)
    for (const inner of definitions.filter((definition) => definition.name === name).flatMap(readBy)) used.add(inner);
  return definitions.filter(({ name }) => !used.has(name));
}

/** The field whose rate a name such as dxdt, dx, ẋ or x_dot stands for. */
export function fieldOfRate(name: string, fields: readonly string[]): string | undefined {
  const plain = name.normalize('NFD').replace('\u0307', 'dot').replaceAll('_', '').toLowerCase();
  return fields.find((field) => {
    const own = field.replaceAll('_', '').toLowerCase();
    return [`d${own}dt`, `d${own}`, `${own}dot`, `dot${own}`, `${own}prime`, `${own}t`].includes(plain);
  });
}

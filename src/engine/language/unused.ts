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

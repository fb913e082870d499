// JSON as people write it: comments and trailing commas are fine, a duplicate key is not.
import { printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS, quote, refuse } from '../../engine';

const ADVICE: Record<string, string> = {
  InvalidSymbol: 'Put keys and text in straight double quotes, write numbers as 0.5, and start comments with //',
  InvalidNumberFormat: 'Write numbers as 0.5 or 5e-1',
  UnexpectedEndOfNumber: 'Write numbers as 0.5 or 5e-1',
  PropertyNameExpected: 'A key in double quotes is expected here. Decimals take a point',
  ValueExpected: 'A value is missing',
  ColonExpected: 'A colon is missing after the key',
  CommaExpected: 'A comma is missing before this',
  CloseBraceExpected: 'A closing } is missing',
  CloseBracketExpected: 'A closing ] is missing',
  EndOfFileExpected: 'The file goes on after its closing }. Keep one object in a file',
  UnexpectedEndOfComment: 'The comment needs its closing */',
  UnexpectedEndOfString: 'The text needs its closing quote on the same line',
  InvalidCharacter: 'Write a tab as \\t and a new line as \\n',
};

interface Open {
  entries?: Map<string, unknown>;
  items: unknown[];
  key: string;
}

export function parseJson(written: string, field: string): unknown {
  // A no-break space between values comes from pasting, and keeps the positions when replaced.
  const text = written.replace(/"(?:[^"\\\n]|\\.)*"?|\u00a0/g, (match) => (match === '\u00a0' ? ' ' : match));
  if (!text.trim()) refuse(field, 'the file is empty. Write at least {}.');
  const stack: Open[] = [{ items: [], key: '' }];
  const top = (): Open => stack[stack.length - 1];
  const fail = (line: number, column: number, message: string): never =>
    refuse(field, `line ${line + 1}, column ${column + 1}: ${message}.`);
  const add = (value: unknown): void => void (top().entries?.set(top().key, value) ?? top().items.push(value));
  const open = (entries: Open['entries'], line: number, column: number): void => {
    if (stack.push({ entries, items: [], key: '' }) > LIMITS.nesting + 1)
      fail(line, column, `brackets nest deeper than the limit of ${LIMITS.nesting}. Flatten them`);
  };
  const close = (): void => {
    const { entries, items } = top();
    stack.pop();
    add(entries ? Object.fromEntries(entries) : items);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => open(new Map(), line, column),
      onArrayBegin: (_offset, _length, line, column) => open(undefined, line, column),
      onObjectEnd: close,
      onArrayEnd: close,
      onLiteralValue: add,
      onObjectProperty(key, _offset, _length, line, column) {
        if (top().entries?.has(key)) fail(line, column, `the key ${quote(key)} appears twice. Keep one`);
        if (key === '__proto__') fail(line, column, `${quote(key)} is not a key. Remove it`);
        top().key = key;
      },
      onError(code, offset, length, line, column) {
        const advice = ADVICE[printParseErrorCode(code)] ?? 'Write a backslash as \\\\, or use / in paths';
        fail(
          line,
          column,
          `${length ? `cannot read ${quote(text.slice(offset, offset + length))}` : 'the file ends too soon'}. ${advice}`,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return stack[0].items[0];
}

/** Indented, with each list of plain values on one line, but for a model's lines. */
export function formatJson(value: unknown, indent = '', key = ''): string {
  const inner = `${indent}  `;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) {
    if (key !== 'equations' && value.every((item) => typeof item !== 'object'))
      return `[${value.map((item) => JSON.stringify(item)).join(', ')}]`;
    return `[\n${value.map((item) => inner + formatJson(item, inner)).join(',\n')}\n${indent}]`;
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return entries.length
    ? `{\n${entries.map(([name, item]) => `${inner}${JSON.stringify(name)}: ${formatJson(item, inner, name)}`).join(',\n')}\n${indent}}`
    : '{}';
}

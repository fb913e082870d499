import { stringify } from 'csv-stringify/sync';

export const LINE_END = '\r\n';

/** The shortest text that reads back to the same double. What does not exist is empty. */
export function numberCell(value: number): string {
  // Unlike `String`, this leaves nothing in V8's cache of numbers, which bloats a long export.
  return Number.isFinite(value) ? JSON.stringify(value) : '';
}

/** Cells without a line end. Text that a spreadsheet would run as a formula gets an apostrophe. */
export function cells(values: readonly unknown[]): string {
  const texts = values.map((value) => {
    if (typeof value === 'number') return numberCell(value);
    const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
    return /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) ? `'${text}` : text;
  });
  return stringify([texts], { eof: false, quoted_match: /[\r\n;\t]/ });
}

export function row(values: readonly unknown[]): string {
  return cells(values) + LINE_END;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Control characters and lone surrogates have no place in XML or in a font. */
export function printable(text: string): string {
  return text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
}

/** For the text of an HTML or XML element. Not for attributes. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>]/g, (character) => ENTITIES[character]);
}

// Finds the texts that an exported figure carries as its metadata.
import { inflateSync } from 'node:zlib';
import type { Format } from '../../contract/figures';

/** Of one unpacked part of a file. */
const MOST_BYTES = 5e7;

function inflated(bytes: Buffer): Buffer {
  try {
    return inflateSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch {
    // A part that is damaged, or packed in another way, holds nothing for us.
    return Buffer.alloc(0);
  }
}

function* inPng(bytes: Buffer): Generator<string> {
  for (let at = 8; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    const data = bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at));
    const after = (from: number): number => data.indexOf(0, from) + 1;
    if (type === 'tEXt') yield data.toString('utf8', after(0));
    if (type === 'zTXt') yield inflated(data.subarray(after(0) + 1)).toString();
    if (type !== 'iTXt') continue;
    const text = data.subarray(after(after(after(0) + 2)));
    yield (data[after(0)] ? inflated(text) : text).toString();
  }
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', '\n': '', '\r': '' };

/** The bytes of the string that starts at `at`, in brackets or in hexadecimal. */
function pdfString(text: string, at: number): Buffer {
  if (text[at] === '<') return Buffer.from(text.slice(at + 1, text.indexOf('>', at)).replace(/\s/g, ''), 'hex');
  let end = at + 1;
  for (let depth = 1; depth && end < text.length; end++) {
    if (text[end] === '\\') end++;
    else depth += text[end] === '(' ? 1 : text[end] === ')' ? -1 : 0;
  }
  const plain = text
    .slice(at + 1, end - 1)
    .replace(/\\([0-7]{1,3}|[^])/g, (_, code: string) =>
      /[0-7]/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
  return Buffer.from(plain, 'latin1');
}

/** pdfTeX keeps an included figure's subject, among the paper's packed objects, and its stream. */
function* inPdf(bytes: Buffer): Generator<string> {
  const whole = bytes.toString('latin1');
  const streams = (type: string): Iterable<Buffer> =>
    whole
      .matchAll(new RegExp(String.raw`/${type}\b[^]{0,300}?stream\r?\n`, 'g'))
      .map(({ index, 0: head }) => inflated(bytes.subarray(index + head.length)));
  for (const attached of streams('EmbeddedFile')) yield attached.toString();
  for (const part of [[bytes], streams('ObjStm')]) {
    for (const each of part) {
      const text = each === bytes ? whole : each.toString('latin1');
      let end = 0;
      for (const { index, 0: head } of text.matchAll(/\/Subject\s*(?=[(<])/g)) {
        if (index < end) continue;
        const string = pdfString(text, index + head.length);
        end = index + string.length;
        const isWide = string[0] === 0xfe && string[1] === 0xff;
        yield new TextDecoder(isWide ? 'utf-16be' : 'utf-8').decode(string);
      }
    }
  }
}

function* inSvg(bytes: Buffer): Generator<string> {
  const entities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
  for (const [, text] of bytes.toString().matchAll(/<(?:svg:)?metadata\b[^<>]*>([^<]*)/g))
    yield text.replace(/&(\w+|#x?\w{1,6});/g, (entity, name: string) => {
      const code = Number(name.replace('#', '0'));
      return code <= 0x10ffff ? String.fromCodePoint(code) : Object.hasOwn(entities, name) ? entities[name] : entity;
    });
}

/** The format is told from the bytes. Undefined if it is none that a figure is exported in. */
export function embeddedIn(bytes: Buffer): { format: Format; texts: string[] } | undefined {
  const head = bytes.toString('latin1', 0, 2000);
  const format = head.startsWith('\x89PNG')
    ? 'png'
    : head.includes('%PDF-')
      ? 'pdf'
      : /<(svg:)?svg\b/.test(head)
        ? 'svg'
        : undefined;
  return format && { format, texts: [...new Set({ png: inPng, pdf: inPdf, svg: inSvg }[format](bytes))] };
}

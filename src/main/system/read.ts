import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { LIMITS, bytesText, refuse } from '../../engine';
import { codeOf } from './faults';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the name and the folder.',
  EISDIR: 'this is a folder. Name a file in it.',
  EACCES: 'you may not read this file. Change its permissions.',
};

export const STANDARD_INPUT = '-';

/** Reads piece by piece, since a pipe does not say how long it is. */
function readUpTo(path: string, most: number): Buffer | undefined {
  const isPiped = path === STANDARD_INPUT;
  if (!isPiped && statSync(path).size > most) return undefined;
  const descriptor = isPiped ? 0 : openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    for (let size = 0; size <= most;) {
      const piece = Buffer.allocUnsafe(1 << 16);
      const read = readSync(descriptor, piece);
      if (!read) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, read));
      size += read;
    }
    return undefined;
  } finally {
    if (!isPiped) closeSync(descriptor);
  }
}

export function checkExists(path: string): void {
  if (!existsSync(path)) refuse(path, REASONS.ENOENT);
}

export function readUserFile(path: string, field: string): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = readUpTo(path, LIMITS.fileBytes);
  } catch (error) {
    refuse(field, REASONS[codeOf(error)] ?? `the file cannot be read (${codeOf(error)}). Check the name.`);
  }
  return (
    bytes ??
    refuse(
      field,
      `the file is larger than the limit of ${bytesText(LIMITS.fileBytes)}. Keep only the rows and columns you need.`,
    )
  );
}

function encodingOf(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Some Node versions get it wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252. */
export function decodeText(bytes: Buffer, field: string): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') refuse(field, 'the UTF-16 text is cut off or damaged. Save the file again.');
    text = bytes
      .toString('latin1')
      .replace(/^\xef\xbb\xbf/, '')
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
  if (text.includes('\0')) refuse(field, 'this is not a text file in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.');
  // Old DOS programs end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff+/, '');
}

/** Changes when the file does. */
export function stampOfFile(path: string): string {
  const found = statSync(path, { throwIfNoEntry: false });
  return `${found?.size} ${found?.mtimeMs}`;
}

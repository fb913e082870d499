// Zip and gzip. The limit on a file's size holds for what they unpack to.
import { crc32, gunzipSync } from 'node:zlib';
import { LIMITS, bytesText } from '../../../../engine';
import { codeOf } from '../../../system/faults';
import { refuseTable } from './sheet';

export const isZip = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

function refuseLarge(name: string): never {
  return refuseTable(
    name,
    `it unpacks to more than the limit of ${bytesText(LIMITS.fileBytes)}. Keep only the rows and columns you need.`,
  );
}

export function gunzipped(name: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    return codeOf(error) === 'ERR_BUFFER_TOO_LARGE'
      ? refuseLarge(name)
      : refuseTable(name, 'this gzip file is cut off or damaged. Pack it again.');
  }
}

export function refuseBroken(name: string): never {
  return refuseTable(name, 'this is not a readable .xlsx workbook or .npz. Save it again as .xlsx, .csv or .npy.');
}

/** The parts that `wanted` matches. */
export async function unzipped(name: string, bytes: Buffer, wanted: RegExp): Promise<Record<string, Buffer>> {
  const { unzipSync } = await import('fflate');
  let unpacked = 0;
  let parts: [string, Uint8Array][] | undefined;
  try {
    parts = Object.entries(
      unzipSync(bytes, {
        filter: (part) => wanted.test(part.name) && (unpacked += part.originalSize) <= LIMITS.fileBytes,
      }),
    );
  } catch {
    // Refused below.
  }
  if (unpacked > LIMITS.fileBytes) refuseLarge(name);
  // fflate checks no checksum, but a sound part's is written in the archive.
  if (!parts?.every(([, part]) => bytes.includes(Buffer.from(Uint32Array.of(crc32(part)).buffer))))
    return refuseBroken(name);
  return Object.fromEntries(
    parts.map(([file, part]) => [file, Buffer.from(part.buffer, part.byteOffset, part.length)]),
  );
}

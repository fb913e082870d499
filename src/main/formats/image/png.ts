import { crc32, deflateSync } from 'node:zlib';
import { CREATOR, checkPixels, type Page } from './page';
import { painter } from './pixels';

function pngChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** Encoded here, because Skia's encoder takes several times as long and cannot add the metadata. */
export function render({ figure, dpi, metadata }: Page): Buffer {
  const { width, height } = checkPixels(figure, dpi);

  // RGB rows, each after a zero for "no filter". Journals refuse an alpha channel.
  const pixels = painter(width, height, dpi)(figure);
  const rows = Buffer.alloc(height * (3 * width + 1));
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    to++;
    for (let x = 0; x < width; x++, from += 4) {
      rows[to++] = pixels[from];
      rows[to++] = pixels[from + 1];
      rows[to++] = pixels[from + 2];
    }
  }
  const numbers = (values: number[], tail: number[]): Buffer =>
    Buffer.concat([Buffer.from(Uint32Array.from(values).buffer).swap32(), Buffer.from(tail)]);
  const perMetre = Math.round(dpi / 0.0254);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    pngChunk('IHDR', numbers([width, height], [8, 2, 0, 0, 0])),
    pngChunk('pHYs', numbers([perMetre, perMetre], [1])),
    pngChunk('tEXt', Buffer.from(`Software\0${CREATOR}`)),
    pngChunk('iTXt', Buffer.from(`Description\0\0\0\0\0${metadata}`)),
    pngChunk('IDAT', deflateSync(rows, { level: 3 })),
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
}

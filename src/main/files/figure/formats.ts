// A figure as PDF, SVG or PNG, each with the experiments' designs in its metadata.
import { readFileSync } from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';
import { PDFDocument, createCanvas, type SvgExportFlag } from '@napi-rs/canvas';
import { refuse } from '../../../engine/errors';
import { count } from '../../../engine/text';
import { FONT } from '../../../figures/chart';
import { pageOf, type Figure } from '../../../figures/figure';
import { VERSION } from '../../product';
import { escapeMarkup } from '../markup';
import { FONT_FILE, drawFigure } from './draw';

export interface Page {
  figure: Figure;
  dpi: number;
  /** JSON */
  metadata: string;
}

const CREATOR = `Flockbench ${VERSION}`;
const MOST_PIXELS = 1.2e8;

/** `NoPrettyXML`, which keeps text as text and adds no white space to it. */
const TEXT_AS_TEXT = 2 as SvgExportFlag;

export function pdfOf({ figure, metadata }: Page): Buffer {
  const { width, height } = pageOf(figure);
  const document = new PDFDocument({ title: figure.title, subject: metadata, creator: CREATOR, compressionLevel: 1 });
  drawFigure(document.beginPage(width, height), figure);
  document.endPage();
  return document.close();
}

export async function svgOf({ figure, metadata }: Page): Promise<Buffer> {
  const { width, height } = pageOf(figure);
  const canvas = createCanvas(Math.ceil(width), Math.ceil(height), TEXT_AS_TEXT);
  drawFigure(canvas.getContext('2d'), figure);
  const drawn = canvas.getContent().toString();
  const body = drawn.slice(drawn.indexOf('>', drawn.indexOf('<svg')) + 1);
  const { default: subsetFont } = await import('subset-font');
  const characters = `<>&"'${[...new Set(body)].join('')}`;
  const font = await subsetFont(readFileSync(FONT_FILE), characters, { targetFormat: 'sfnt', noLayoutClosure: true });
  return Buffer.from(
    `<?xml version="1.0" encoding="utf-8"?>\n` +
      `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${figure.width}mm" height="${figure.height}mm" viewBox="0 0 ${width.toFixed(2)} ${height.toFixed(2)}" xml:space="preserve">` +
      `<metadata>${escapeMarkup(metadata)}</metadata>` +
      `<style>@font-face{font-family:"${FONT}";src:url(data:font/ttf;base64,${font.toString('base64')})}</style>${body}`,
  );
}

function pngChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** Encoded here, because Skia's encoder takes several times as long and cannot add the metadata. */
export function pngOf({ figure, dpi, metadata }: Page): Buffer {
  const page = pageOf(figure);
  const [width, height] = [page.width, page.height].map((points) => Math.round((points * dpi) / 72));
  if (width * height > MOST_PIXELS) refuse('dpi', `${dpi} makes ${count(width * height)} pixels, and the limit is ${count(MOST_PIXELS)}. Lower dpi or the size, or export PDF.`);
  const canvas = createCanvas(width, height);
  const context = canvas.getContext('2d');
  context.scale(dpi / 72, dpi / 72);
  drawFigure(context, figure);

  // RGB rows, each after a zero for "no filter". Journals refuse an alpha channel.
  const pixels = canvas.data();
  const rows = Buffer.alloc(height * (3 * width + 1));
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    to++;
    for (let x = 0; x < width; x++, from += 4) {
      rows[to++] = pixels[from];
      rows[to++] = pixels[from + 1];
      rows[to++] = pixels[from + 2];
    }
  }
  const numbers = (values: number[], tail: number[]): Buffer => Buffer.concat([Buffer.from(Uint32Array.from(values).buffer).swap32(), Buffer.from(tail)]);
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

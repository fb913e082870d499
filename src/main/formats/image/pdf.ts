import { PDFDocument } from '@napi-rs/canvas';
import { pointsOf } from '../../../figures/marks/page';
import { drawFigure } from './draw';
import { CREATOR, type Page } from './page';

/** In characters. Ghostscript cuts a string at 65,535 bytes, of which a character may take two, and pdfTeX stops not far above. */
const LONGEST_SUBJECT = 30_000;

/** One compressed stream: an attachment, which Ghostscript keeps, and the page's own data, which pdfTeX keeps. */
async function withStream(pdf: Buffer, metadata: string): Promise<Uint8Array> {
  const { PDFDocument: Editor, PDFName, PDFString } = await import('@cantoo/pdf-lib');
  const document = await Editor.load(pdf, { updateMetadata: false });
  const { context, catalog } = document;
  const stream = context.register(context.flateStream(Buffer.from(metadata), { Type: 'EmbeddedFile' }));
  const name = PDFString.of('recipe.json');
  const file = context.register(context.obj({ Type: 'Filespec', F: name, UF: name, EF: { F: stream } }));
  catalog.set(PDFName.of('Names'), context.obj({ EmbeddedFiles: { Names: [name, file] } }));
  const page = document.getPage(0).node;
  const LastModified = PDFString.fromDate(new Date());
  page.set(PDFName.of('LastModified'), LastModified);
  page.set(PDFName.of('PieceInfo'), context.obj({ Flockbench: { LastModified, Private: stream } }));
  return document.save({ useObjectStreams: false });
}

export async function render({ figure, metadata }: Page): Promise<Uint8Array> {
  const { width, height } = pointsOf(figure);
  const isSmall = metadata.length <= LONGEST_SUBJECT;
  const subject = isSmall ? metadata : 'Its recipe is attached, as recipe.json.';
  const document = new PDFDocument({ title: figure.title, subject, creator: CREATOR, compressionLevel: 1 });
  drawFigure(document.beginPage(width, height), figure);
  document.endPage();
  return isSmall ? document.close() : withStream(document.close(), metadata);
}

import { PDFDocument } from '@napi-rs/canvas';
import { pointsOf } from '../../../figures/marks/page';
import { drawFigure } from './draw';
import { CREATOR, type Page } from './page';

export function render({ figure, metadata }: Page): Buffer {
  const { width, height } = pointsOf(figure);
  const document = new PDFDocument({ title: figure.title, subject: metadata, creator: CREATOR, compressionLevel: 1 });
  drawFigure(document.beginPage(width, height), figure);
  document.endPage();
  return document.close();
}

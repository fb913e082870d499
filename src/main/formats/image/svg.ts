import { readFileSync } from 'node:fs';
import subsetFont from 'subset-font';
import { pointsOf } from '../../../figures/marks/page';
import { escapeMarkup } from '../markup';
import { drawFigure } from './draw';
import { fontFile } from './fonts';
import type { Page } from './page';
import { SvgContext } from './svg-context';

export async function render({ figure, metadata }: Page): Promise<Buffer> {
  const [width, height] = Object.values(pointsOf(figure)).map((points) => Number(points.toFixed(2)));
  const context = new SvgContext();
  drawFigure(context, figure);
  const faces: string[] = [];
  for (const [family, characters] of context.characters) {
    const font = await subsetFont(readFileSync(fontFile(family)), characters, { targetFormat: 'sfnt' });
    faces.push(`@font-face{font-family:"${family}";src:url(data:font/ttf;base64,${font.toString('base64')})}`);
  }
  return Buffer.from(
    [
      '<?xml version="1.0" encoding="utf-8"?>',
      `<svg xmlns="http://www.w3.org/2000/svg" width="${figure.width}mm" height="${figure.height}mm" viewBox="0 0 ${width} ${height}">`,
      `<metadata>${escapeMarkup(metadata)}</metadata>`,
      `<style>${faces.join('')}</style>`,
      ...context.elements,
      '</svg>\n',
    ].join('\n'),
  );
}

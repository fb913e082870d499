import { readFileSync } from 'node:fs';
import { createCanvas, type SKRSContext2D, type SvgExportFlag } from '@napi-rs/canvas';
import subsetFont from 'subset-font';
import { pageOf } from '../../../figures/marks/figure';
import { FONT } from '../../../figures/marks/pen';
import { escapeMarkup } from '../markup';
import { FONT_FILE, drawFigure } from './draw';
import type { Page } from './page';

const NO_PRETTY_XML = 2 as SvgExportFlag;
const ANCHORS: Record<string, string> = { center: 'middle', right: 'end', end: 'end' };

const short = (value: number): number => Number(value.toFixed(2));

/** Skia would write each word apart, letter by letter. A label in one piece can be searched and edited. */
function textElement(context: SKRSContext2D, text: string, x: number, y: number): string {
  const { a, b, c, d, e, f } = context.getTransform();
  const { font, fillStyle, textAlign, textBaseline } = context;
  const ascent = (baseline: typeof textBaseline): number =>
    Object.assign(context, { textBaseline: baseline }).measureText('x').actualBoundingBoxAscent;
  const drop = ascent('alphabetic') - ascent(textBaseline);
  const attributes = `transform="matrix(${[a, b, c, d, e, f].map(short).join(' ')})" x="${short(x)}" y="${short(y + drop)}" font-size="${/[\d.]+(?=px)/.exec(font)?.[0]}"`;
  return `<text ${attributes} text-anchor="${ANCHORS[textAlign] ?? 'start'}" fill="${String(fillStyle).slice(0, 7)}">${escapeMarkup(text)}</text>`;
}

export async function render({ figure, metadata }: Page): Promise<Buffer> {
  const { width, height } = pageOf(figure);
  const canvas = createCanvas(Math.ceil(width), Math.ceil(height), NO_PRETTY_XML);
  const context = canvas.getContext('2d');
  const texts: string[] = [];
  let characters = ' ';
  context.fillText = (text, x, y) => {
    if (text) texts.push(textElement(context, text, x, y));
    characters += text;
  };
  drawFigure(context, figure);
  const drawn = canvas.getContent().toString();
  const shapes = drawn
    .slice(drawn.indexOf('>', drawn.indexOf('<svg')) + 1, drawn.lastIndexOf('</svg>'))
    .replace(/(\.\d{3})\d+/g, '$1');
  const font = await subsetFont(readFileSync(FONT_FILE), characters, { targetFormat: 'sfnt' });
  return Buffer.from(
    [
      '<?xml version="1.0" encoding="utf-8"?>',
      `<svg xmlns="http://www.w3.org/2000/svg" width="${figure.width}mm" height="${figure.height}mm" viewBox="0 0 ${short(width)} ${short(height)}">`,
      `<metadata>${escapeMarkup(metadata)}</metadata>`,
      `<style>@font-face{font-family:"${FONT}";src:url(data:font/ttf;base64,${font.toString('base64')})}</style>`,
      shapes,
      `<g font-family="${FONT}, sans-serif">`,
      ...texts,
      '</g></svg>\n',
    ].join('\n'),
  );
}

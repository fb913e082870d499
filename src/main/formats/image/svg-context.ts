// As much of a canvas as figures use, written down as SVG. Skia's own would turn each dash into a shape,
// and each label into loose letters.
import { createCanvas, type Canvas } from '@napi-rs/canvas';
import { escapeMarkup } from '../markup';

const ANCHORS: Record<string, string> = { center: 'middle', right: 'end' };

const short = (value: number, digits = 2): number => Number(value.toFixed(digits));

const FIRST = {
  fillStyle: '#000000',
  strokeStyle: '#000000',
  lineWidth: 1,
  lineCap: 'butt',
  lineJoin: 'miter',
  globalAlpha: 1,
  font: '10px sans-serif',
  textAlign: 'left',
  dash: [] as number[],
  /** The transform is only ever a shift and a turn. */
  origin: [0, 0],
  angle: 0,
  /** How many clipped groups are open. */
  depth: 0,
};

export class SvgContext {
  readonly elements: string[] = [];
  /** The characters that each font family is asked for. */
  readonly characters = new Map<string, string>();
  private readonly ruler = createCanvas(1, 1).getContext('2d');
  private readonly clips = new Map<string, string>();
  private readonly saved: (typeof FIRST)[] = [];
  private path = '';
  declare fillStyle: string;
  declare strokeStyle: string;
  declare lineWidth: number;
  declare lineCap: string;
  declare lineJoin: string;
  declare globalAlpha: number;
  declare font: string;
  declare textAlign: string;
  declare private dash: number[];
  declare private origin: number[];
  declare private angle: number;
  declare private depth: number;

  constructor() {
    Object.assign(this, FIRST);
  }

  save(): void {
    this.saved.push({
      ...FIRST,
      ...Object.fromEntries(Object.keys(FIRST).map((key) => [key, Reflect.get(this, key)])),
    });
  }

  restore(): void {
    const state = this.saved.pop() ?? FIRST;
    for (let open = this.depth; open > state.depth; open--) {
      if (this.elements.at(-1)?.startsWith('<g ')) this.elements.pop();
      else this.elements.push('</g>');
    }
    Object.assign(this, state);
  }

  private placed(x: number, y: number): number[] {
    const [cos, sin] = [Math.cos(this.angle), Math.sin(this.angle)];
    return [this.origin[0] + cos * x - sin * y, this.origin[1] + sin * x + cos * y];
  }

  private at(x: number, y: number): string {
    return this.placed(x, y)
      .map((value) => short(value, 3))
      .join(' ');
  }

  translate(x: number, y: number): void {
    this.origin = this.placed(x, y);
  }

  rotate(angle: number): void {
    this.angle += angle;
  }

  setLineDash(dash: number[]): void {
    this.dash = dash;
  }

  beginPath(): void {
    this.path = '';
  }

  moveTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.path += `M${this.at(x, y)}`;
  }

  lineTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.path += `${this.path ? 'L' : 'M'}${this.at(x, y)}`;
  }

  closePath(): void {
    if (this.path) this.path += 'Z';
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.path += `M${this.at(x, y)}L${this.at(x + width, y)}L${this.at(x + width, y + height)}L${this.at(x, y + height)}Z`;
  }

  /** A whole circle, from its right. */
  arc(x: number, y: number, radius: number): void {
    for (const side of [-1, 1])
      this.path += `A${short(radius)} ${short(radius)} 0 1 0 ${this.at(x + side * radius, y)}`;
  }

  clip(): void {
    const id = this.clips.get(this.path) ?? `clip${this.clips.size}`;
    if (!this.clips.has(this.path)) this.elements.unshift(`<clipPath id="${id}"><path d="${this.path}"/></clipPath>`);
    this.clips.set(this.path, id);
    this.elements.push(`<g clip-path="url(#${id})">`);
    this.depth++;
  }

  /** Empty for what would not show. */
  private paint(part: 'fill' | 'stroke', color: string): string {
    const opacity = color.startsWith('#')
      ? short((this.globalAlpha * parseInt(color.slice(7) || 'ff', 16)) / 255, 3)
      : 0;
    return opacity ? `${part}="${color.slice(0, 7)}"${opacity < 1 ? ` ${part}-opacity="${opacity}"` : ''}` : '';
  }

  fill(): void {
    const paint = this.paint('fill', this.fillStyle);
    if (paint && this.path) this.elements.push(`<path ${paint} d="${this.path}"/>`);
  }

  stroke(): void {
    const { dash, lineCap, lineJoin, path } = this;
    const paint = this.paint('stroke', this.strokeStyle);
    const attributes = [
      `fill="none" ${paint} stroke-width="${short(this.lineWidth)}"`,
      lineCap !== 'butt' && `stroke-linecap="${lineCap}"`,
      lineJoin !== 'miter' && `stroke-linejoin="${lineJoin}"`,
      dash.some(Boolean) && `stroke-dasharray="${dash.map((length) => short(length)).join(' ')}"`,
    ];
    if (paint && path.includes('L')) this.elements.push(`<path ${attributes.filter(Boolean).join(' ')} d="${path}"/>`);
  }

  private box(paint: string, x: number, y: number, width: number, height: number): void {
    const [left, top] = this.placed(x, y).map((value) => short(value, 3));
    this.elements.push(
      `<rect ${paint} x="${left}" y="${top}" width="${short(width, 3)}" height="${short(height, 3)}"/>`,
    );
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    this.box(this.paint('fill', this.fillStyle), x, y, width, height);
  }

  strokeRect(x: number, y: number, width: number, height: number): void {
    this.box(
      `fill="none" ${this.paint('stroke', this.strokeStyle)} stroke-width="${short(this.lineWidth)}"`,
      x,
      y,
      width,
      height,
    );
  }

  drawImage(image: Canvas, x: number, y: number, width: number, height: number): void {
    const [left, top] = this.placed(x, y).map((value) => short(value, 3));
    this.elements.push(
      `<image x="${left}" y="${top}" width="${short(width, 3)}" height="${short(height, 3)}" href="${image.toDataURL('image/png')}"/>`,
    );
  }

  measureText(text: string): { width: number } {
    this.ruler.font = this.font;
    return this.ruler.measureText(text);
  }

  /** On the alphabetic baseline. */
  fillText(text: string, x: number, y: number): void {
    const families = Array.from(this.font.matchAll(/"([^"]+)"/g), ([, family]) => family);
    for (const family of families) this.characters.set(family, (this.characters.get(family) ?? ' ') + text);
    const turn = [Math.cos(this.angle), Math.sin(this.angle), -Math.sin(this.angle), Math.cos(this.angle)];
    const attributes = [
      `transform="matrix(${[...turn, ...this.origin].map((value) => short(value)).join(' ')})" x="${short(x)}" y="${short(y)}"`,
      `font-size="${parseFloat(this.font)}" font-family="${families.join(', ')}, ${families[0].includes('Serif') ? '' : 'sans-'}serif"`,
      `text-anchor="${ANCHORS[this.textAlign] ?? 'start'}" ${this.paint('fill', this.fillStyle)}`,
      ...(/^ | {2}/.test(text) ? ['xml:space="preserve"'] : []),
    ];
    this.elements.push(`<text ${attributes.join(' ')}>${escapeMarkup(text)}</text>`);
  }
}

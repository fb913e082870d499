// Writes labels: in the figure's font, with their TeX, and wrapped alike on the screen and in a file.
import type { TextRun } from './figure';
import { FONT, type Context, type Look } from './pen';

/** Upright and italic. What a face lacks is taken from `FONT`. */
export const FAMILIES = { sans: [FONT, `${FONT} Oblique`], serif: ['CMU Serif', 'CMU Serif Italic'] };

export const SCRIPT = { size: 0.72, above: 0.38, below: -0.2 };

/** In ems. */
const LINE_HEIGHT = 1.3;

/** Text is measured at this size, where no screen's hinting changes its width. */
const MEASURED = 100;

/** A width for a page's first layout, where there is no canvas. */
const USUAL_WIDTH = 0.56;

export interface TextLine {
  runs: (TextRun & { left: number })[];
  width: number;
}

/** Computer Modern has no raised digits of its own. */
function withScripts(run: TextRun): TextRun[] {
  return run.text.split(/([⁰¹²³⁴-⁹⁻]+|[₀-₉])/).map((part, k) =>
    k % 2
      ? {
          ...run,
          text: part.normalize('NFKC'),
          size: SCRIPT.size,
          rise: /[₀-₉]/.test(part) ? SCRIPT.below : SCRIPT.above,
        }
      : { ...run, text: part },
  );
}

const isAlike = (a: TextRun, b: TextRun): boolean =>
  a.italic === b.italic && a.rise === b.rise && a.size === b.size && !b.isOver;

/** Sizes are given as `step`: how many points larger than a tick's label. Lengths are the canvas's. */
export class Writer {
  constructor(
    private readonly look: Look,
    private readonly context?: Context,
  ) {}

  private em(step: number): number {
    return (this.look.fontSize + step) * this.look.scale;
  }

  lineHeight(step: number): number {
    return LINE_HEIGHT * this.em(step);
  }

  private fontOf({ italic }: TextRun, size: number): string {
    const families = new Set([FAMILIES[this.look.font ?? 'sans'][italic ? 1 : 0], FONT]);
    return `${size}px ${[...families].map((name) => `"${name}"`).join(', ')}`;
  }

  private widthOfRun(run: TextRun, step: number): number {
    const { context } = this;
    if (context) context.font = this.fontOf(run, MEASURED);
    const ems = context ? context.measureText(run.text).width / MEASURED : USUAL_WIDTH * run.text.length;
    return ems * this.em(step) * (run.size ?? 1);
  }

  private lineOf(pieces: TextRun[], step: number): TextLine {
    const joined: TextRun[] = [];
    for (const piece of pieces) {
      const last = joined.at(-1);
      if (last && isAlike(last, piece)) last.text += piece.text;
      else joined.push({ ...piece });
    }
    let [left, width] = [0, 0];
    const runs = joined.map((run, k) => {
      const text = k === joined.length - 1 ? run.text.trimEnd() : run.text;
      if (!run.isOver) left = width;
      width = Math.max(width, left + this.widthOfRun({ ...run, text }, step));
      return { ...run, text, left };
    });
    return { runs, width };
  }

  /** Broken at spaces, and within a word only if it is longer than a line. */
  lines(text: string, step: number, most = Infinity): TextLine[] {
    const { typeset = {}, font } = this.look;
    const written = Object.hasOwn(typeset, text) ? typeset[text] : [{ text }];
    const runs = (font === 'serif' ? written.flatMap(withScripts) : written).filter((run) => run.text);
    const whole = this.lineOf(runs, step);
    if (whole.width <= most) return runs.length ? [whole] : [];
    const cut = (run: TextRun, at: RegExp): TextRun[] =>
      run.text.split(at).map((part, k) => ({ ...run, text: part, isOver: run.isOver && k === 0 }));
    const pieces = runs
      .flatMap((run) => cut(run, /(?<=[^=] )(?![= ])/))
      .flatMap((word) => (this.widthOfRun(word, step) > most ? cut(word, /(?:)/u) : word));
    const lines: TextRun[][] = [[]];
    for (const piece of pieces) {
      const last = lines[lines.length - 1];
      if (last.length && !piece.rise && this.lineOf([...last, piece], step).width > most) lines.push([piece]);
      else last.push(piece);
    }
    return lines.map((line) => this.lineOf(line, step));
  }

  widthOf(text: string, step: number): number {
    return this.lines(text, step)[0]?.width ?? 0;
  }

  /** `y` is the middle of the first line. `align` is 0 for a line that starts at `x`, and 1 for one that ends there. */
  write(text: string | TextLine[], step: number, x: number, y: number, align = 0, color = this.look.ink): void {
    const context = this.context as Context;
    const em = this.em(step);
    (typeof text === 'string' ? this.lines(text, step) : text).forEach(({ runs, width }, k) => {
      for (const run of runs) {
        // A label in one piece is anchored, so that it stays in place when it is edited.
        const isWhole = runs.length === 1;
        Object.assign(context, {
          font: this.fontOf(run, Number((em * (run.size ?? 1)).toFixed(2))),
          fillStyle: color,
          textAlign: isWhole ? ['left', 'center', 'right'][2 * align] : 'left',
          textBaseline: 'alphabetic',
        });
        context.fillText(
          run.text,
          isWhole ? x : x - align * width + run.left,
          y + k * this.lineHeight(step) + em * (0.33 - (run.rise ?? 0)),
        );
      }
    });
  }

  /** Reading upwards, centred on `y`. */
  writeUp(lines: TextLine[], step: number, x: number, y: number): void {
    const context = this.context as Context;
    context.save();
    context.translate(x, y);
    context.rotate(-Math.PI / 2);
    this.write(lines, step, 0, 0, 0.5);
    context.restore();
  }
}

// A label's $…$, read by KaTeX, as stretches of text that any canvas can write.
import katex from 'katex';
import type { TextRun } from './figure';
import { SCRIPT } from './writer';

interface Element {
  tag: string;
  attributes: string;
  children: (Element | string)[];
}

/** As Pandoc has it, so that "$5 and $10" stays text. */
const MATH = /(?<!\\)\$(?!\s)((?:\\.|[^$\\])+?)(?<!\s)\$(?!\d)/;

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#x27': "'" };
const ACCENTS: Record<string, string> = {
  '^': '\u0302',
  '~': '\u0303',
  ˉ: '\u0304',
  '‾': '\u0304',
  '˙': '\u0307',
  '¨': '\u0308',
  '⃗': '\u20d7',
};

/** KaTeX writes its MathML plainly, with every element closed. */
function treeOf(markup: string): Element {
  const open: Element[] = [{ tag: '', attributes: '', children: [] }];
  for (const [, closing, tag, attributes, text] of markup.matchAll(/<(\/?)(\w+)([^>]*)>|([^<]+)/g)) {
    const { children } = open[open.length - 1];
    if (text) children.push(text.replace(/&([#\w]+);/g, (entity, name: string) => ENTITIES[name] ?? entity));
    else if (closing) open.pop();
    else {
      const element = { tag, attributes, children: [] };
      children.push(element);
      if (!attributes.endsWith('/')) open.push(element);
    }
  }
  return open[0];
}

function runsIn(node: Element | string, style: Omit<TextRun, 'text'>, isFirst = true): TextRun[] {
  if (typeof node === 'string') return [{ ...style, text: node.replace(/[\u2061-\u2064]/g, '').replace(/\s/g, ' ') }];
  const { tag, attributes, children } = node;
  const inner = (own = style): TextRun[] => children.flatMap((child, k) => runsIn(child, own, k === 0));
  const part = (k: number): TextRun[] => runsIn(children[k], style);
  const sign = (text: string): TextRun => ({ ...style, text });
  const grouped = (runs: TextRun[]): TextRun[] => (runs.length > 1 ? [sign('('), ...runs, sign(')')] : runs);
  const script = (k: number, rise: number): TextRun[] => {
    const size = style.size ?? 1;
    return runsIn(children[k], { size: size * SCRIPT.size, rise: (style.rise ?? 0) + size * rise });
  };
  const [text = ''] = children.filter((child) => typeof child === 'string');
  switch (tag) {
    case 'annotation':
      return [];
    case 'mi':
      return inner(/^\p{L}$/u.test(text) && !attributes.includes('normal') ? { ...style, italic: true } : style);
    case 'mo':
      if (style.size || isFirst) return inner();
      if (text === ',') return [sign(', ')];
      return /^[=<>≤≥≈≠∼∝→∈+−±×⋅]$/.test(text) ? [sign(` ${text} `)] : inner();
    case 'mspace':
      return [sign(' ')];
    case 'msub':
    case 'msup':
      return [...part(0), ...script(1, tag === 'msub' ? SCRIPT.below : SCRIPT.above)];
    case 'msubsup': {
      const [below, [first, ...others]] = [script(1, SCRIPT.below), script(2, SCRIPT.above)];
      return [...part(0), ...below, ...(first ? [{ ...first, isOver: true }] : []), ...others];
    }
    case 'mfrac':
      return [...grouped(part(0)), sign('/'), ...grouped(part(1))];
    case 'msqrt':
      return [sign('√'), ...grouped(inner())];
    case 'mover': {
      const accent = ACCENTS[part(1)[0]?.text];
      if (!accent) break;
      return part(0).map((run) => ({ ...run, text: run.text.replace(/./gu, `$&${accent}`) }));
    }
    case '':
    case 'span':
    case 'math':
    case 'semantics':
    case 'mrow':
    case 'mstyle':
    case 'mn':
    case 'mtext':
      return inner();
  }
  throw new Error('Only what fits on one line is set: Greek, symbols, scripts, accents, roots and fractions');
}

/** Undefined if the label has no TeX. Throws what is wrong with it. */
export function typeset(label: string): TextRun[] | undefined {
  const parts = label.split(MATH);
  if (parts.length === 1 && !label.includes('\\$')) return undefined;
  return parts.flatMap((part, k) =>
    k % 2
      ? runsIn(treeOf(katex.renderToString(part, { output: 'mathml', strict: 'ignore', maxExpand: 200 })), {})
      : { text: part.replaceAll('\\$', '$') },
  );
}

// The text above and below a panel, wrapped to its width.
import { barHeight } from './color-bar';
import type { Panel } from './figure';
import type { Look } from './pen';
import { Writer, type TextLine } from './writer';

export const FOOTNOTE = -1;

/** What is above and below the axes, in a width. */
export interface Surround {
  title: TextLine[];
  titleHeight: number;
  barHeight: number;
  footnote: TextLine[];
  footnoteHeight: number;
}

export const titleStep = ({ bare }: Panel): number => (bare === 'title' ? 2 : 1);

export function surroundOf(panel: Panel, width: number, writer: Writer, look: Look): Surround {
  const room = width - 6 * look.scale;
  const [title, footnote] = [
    writer.lines(panel.title, titleStep(panel), room),
    writer.lines(panel.footnote ?? '', FOOTNOTE, room),
  ];
  return {
    title,
    titleHeight:
      title.length * writer.lineHeight(titleStep(panel)) + (title.length ? 0.4 : 0.7) * look.fontSize * look.scale,
    barHeight: panel.bare && panel.bar ? barHeight(panel.bar, room, writer, look) : 0,
    footnote,
    footnoteHeight: footnote.length ? (footnote.length + 0.3) * writer.lineHeight(FOOTNOTE) : 0,
  };
}

// Where each panel stands on the page. All is in points.
import { POINTS_PER_MM, barePanel, type Box, type Figure, type Panel } from './figure';
import { arrangeAbove } from './legend';
import { PAPER, type Context, type Look } from './pen';
import { surroundOf } from './surround';
import { Writer } from './writer';

export function lookOf({ fontSize, font, typeset }: Figure): Look {
  return { ...PAPER, fontSize, font, typeset, scale: 1, buckets: Infinity };
}

export function pointsOf({ width, height }: Figure): { width: number; height: number } {
  return { width: width * POINTS_PER_MM, height: height * POINTS_PER_MM };
}

const isStrip = ({ bare }: Panel): boolean => bare === 'title' || bare === 'key';

export interface PageRow {
  panels: Panel[];
  columns: number;
  /** What its text takes. A strip has nothing else. */
  text: number;
  isStrip: boolean;
}

/** Without a context, the text's widths are guessed. */
export function rowsOfPage(figure: Figure, context?: Context): PageRow[] {
  const look = lookOf(figure);
  const writer = new Writer(look, context);
  const rows: PageRow[] = [];
  for (const panel of [...(figure.title ? [barePanel('title', { title: figure.title })] : []), ...figure.panels]) {
    const columns = isStrip(panel) ? 1 : (panel.columns ?? figure.columns);
    const last = rows.at(-1);
    const [before] = last?.panels ?? [];
    // Small multiples have rows of their own.
    const follows =
      last &&
      !last.isStrip &&
      !isStrip(panel) &&
      last.panels.length < columns &&
      (panel.origin === before.origin || (panel.columns ?? before.columns) === undefined);
    const row = follows ? last : { panels: [], columns, text: 0, isStrip: isStrip(panel) };
    if (!follows) rows.push(row);
    const width = Math.floor(pointsOf(figure).width / columns);
    const { titleHeight, barHeight, footnoteHeight } = surroundOf(panel, width, writer, look);
    const legend = arrangeAbove(panel.legend, width, writer, look).height;
    row.panels.push(panel);
    row.text = Math.max(row.text, Math.ceil(titleHeight + barHeight + footnoteHeight + legend));
  }
  return rows;
}

/** The title is among them, as a panel without axes. */
export function placesOf(figure: Figure, context: Context): { panel: Panel; box: Box }[] {
  const { width, height } = pointsOf(figure);
  const rows = rowsOfPage(figure, context);
  const strips = rows.filter((row) => row.isStrip);
  const plots = rows.length - strips.length;
  const each = Math.max(height / 4, height - strips.reduce((sum, { text }) => sum + text, 0)) / plots;
  let bottom = 0;
  return rows.flatMap((row) => {
    const size = { top: bottom, width: width / row.columns, height: row.isStrip ? row.text : each };
    bottom += size.height;
    return row.panels.map((panel, k) => ({ panel, box: { ...size, left: k * size.width } }));
  });
}

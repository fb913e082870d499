// Figures of a folder's database, drawn in this process and read back from their SVG.
import { readFileSync } from 'node:fs';
import { parseFigure } from '../../src/figures/spec';
import { connect } from '../../src/main/store/database';
import { exportFigure } from '../../src/main/workbench/queries/figure-files';
import { rowsOfCsv } from './cli';

const attributesOf = (tag) =>
  Object.fromEntries([...tag.matchAll(/([\w:-]+)="([^"]*)"/g)].map(([, name, value]) => [name, value]));
const plain = (text) => text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

export function readSvg(svg) {
  const tags = (name) =>
    [...svg.matchAll(new RegExp(`^<${name} [^>]*>(?:([^<]*)</)?`, 'gm'))].map(([tag, text]) => ({
      ...attributesOf(tag),
      text,
    }));
  const [width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg).slice(1).map(Number);
  const texts = tags('text').map((tag) => {
    const [a, , , , e, f] = tag.transform.slice(7, -1).split(' ').map(Number);
    return {
      ...tag,
      text: plain(tag.text),
      x: e + Number(tag.x),
      y: f + Number(tag.y),
      size: Number(tag['font-size']),
      isUpright: a === 0,
    };
  });
  const rects = tags('rect').map((tag) => ({
    ...tag,
    ...Object.fromEntries(['x', 'y', 'width', 'height'].map((key) => [key, Number(tag[key])])),
  }));
  const paths = tags('path').map((tag) => ({
    ...tag,
    points: [...tag.d.matchAll(/[ML]([-\d.]+) ([-\d.]+)/g)].map(([, x, y]) => [+x, +y]),
  }));
  return {
    svg,
    width,
    height,
    texts,
    words: texts.map(({ text }) => text),
    rects,
    paths,
    frames: rects.filter((rect) => rect['stroke-width'] === '0.6'),
    /** Those that are neither grid nor ticks. */
    lines: paths.filter((path) => path['stroke-linejoin'] === 'round'),
  };
}

/** `panels` are one panel or several, whose `from` has experiments' numbers or sources. */
export async function drawn(here, panels, page = {}) {
  const spec = parseFigure({
    ...page,
    panels: [panels].flat().map(({ from, ...panel }) => ({
      sources: [from].flat().map((source) => (typeof source === 'number' ? { experiment: source } : source)),
      ...panel,
    })),
  });
  const db = connect(here.db, true);
  try {
    const notes = await exportFigure(db, spec, [here.path('drawn.svg'), here.path('drawn.csv')]);
    return {
      ...readSvg(readFileSync(here.path('drawn.svg'), 'utf8')),
      notes: notes.join('\n'),
      rows: rowsOfCsv(here.read('drawn.csv')),
    };
  } finally {
    db.close();
  }
}

// Figures out: as an image with its provenance, or as the numbers that it plots.
import type { Format } from '../../../contract/figures';
import { buildFigure } from '../../../figures/assemble';
import { shownLayers, type Figure } from '../../../figures/marks/figure';
import type { FigureSpec } from '../../../figures/spec';
import { LINE_END, cells, numberCell, row } from '../../formats/csv';
import { formatOf } from '../../formats/endings';
import { printable } from '../../formats/markup';
import { casesOf } from '../../store/cases';
import type { Database } from '../../store/database';
import { designOf, experimentOf, portableDesign } from '../../store/experiments';
import { VERSION } from '../../system/product';
import { writeWhole, type Chunks } from '../../system/write';
import { figureSource } from './figure-source';

/** Skia is large, and loaded only when an image is wanted. */
const RENDERERS = {
  pdf: () => import('../../formats/image/pdf'),
  svg: () => import('../../formats/image/svg'),
  png: () => import('../../formats/image/png'),
};

/** A state read from a file goes into the metadata too, unless it would dwarf the figure. */
const MOST_COPIED_NUMBERS = 20_000;

function metadataOf(db: Database, spec: FigureSpec, { notes }: Figure): string {
  const ids = new Set(spec.panels.flatMap(({ sources }) => sources.map(({ experiment }) => experiment)));
  const experiments = [...ids].map((id) => {
    const experiment = experimentOf(db, id);
    const isSmall = casesOf(db, id).every(
      ({ parameters }) => 2 * parameters.particles * parameters.dimension <= MOST_COPIED_NUMBERS,
    );
    const design = isSmall ? portableDesign(db, id) : designOf(experiment);
    return {
      id,
      uuid: experiment.uuid,
      streamVersion: experiment.streamVersion,
      design: spec.withNotes ? design : { ...design, notes: '', tags: [] },
    };
  });
  return JSON.stringify({ flockbench: VERSION, experiments, figure: spec, notes });
}

function* plottedNumbers({ panels }: Figure): Generator<string> {
  yield row(['panel', 'layer', 'series', 'x', 'y', 'low', 'high']);
  for (const [index, panel] of panels.entries()) {
    for (const layer of shownLayers(panel)) {
      const start = cells([index + 1, layer.type, layer.label]);
      for (const [k, x] of layer.x.entries()) {
        const values = layer.type === 'band' ? [x, NaN, layer.y[k], layer.high[k]] : [x, layer.y[k], NaN, NaN];
        yield `${start},${values.map(numberCell).join()}${LINE_END}`;
      }
    }
  }
}

function withPrintableText(figure: Figure): Figure {
  const panels = figure.panels.map(({ title, x, y, layers, legend }) => ({
    title: printable(title),
    x: { ...x, label: printable(x.label) },
    y: { ...y, label: printable(y.label) },
    layers: layers.map((layer) => ({ ...layer, keys: layer.keys.map(printable) })),
    legend: legend.map((entry) => ({ ...entry, key: printable(entry.key) })),
  }));
  return { ...figure, title: printable(figure.title), panels };
}

async function renderFigure(
  db: Database,
  spec: FigureSpec,
  formats: Format[],
): Promise<{ files: Chunks[]; notes: string[] }> {
  const figure = buildFigure(spec, figureSource(db));
  const page = { figure: withPrintableText(figure), dpi: spec.dpi, metadata: metadataOf(db, spec, figure) };
  const files: Chunks[] = [];
  for (const format of formats) {
    files.push(format === 'csv' ? plottedNumbers(figure) : [await (await RENDERERS[format]()).render(page)]);
  }
  return { files, notes: figure.notes };
}

/** Each path's ending gives its format. Returns the figure's notes. */
export async function exportFigure(db: Database, spec: FigureSpec, paths: string[]): Promise<string[]> {
  const { files, notes } = await renderFigure(db, spec, paths.map(formatOf));
  paths.forEach((path, k) => writeWhole(path, files[k]));
  return notes;
}

/** For the screen, where an unfinished case is drawn from its first runs. */
export function liveFigure(db: Database, spec: FigureSpec): Figure {
  return buildFigure(spec, figureSource(db, true));
}

export async function figureImage(db: Database, spec: FigureSpec): Promise<Uint8Array> {
  const [png] = (await renderFigure(db, spec, ['png'])).files[0];
  return png as Uint8Array;
}

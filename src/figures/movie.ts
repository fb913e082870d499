// A run as a figure for each frame, with the colours, arrows and axes of its snapshots.
import { count, periodsOf, spreadPeriods } from '../engine';
import { figureOf } from './assemble';
import { drawFilms, filmOf, frameTitle } from './cases/frames';
import type { CaseData } from './cases/source';
import type { Figure } from './marks/figure';
import { panelsOf } from './panels';
import { parseFigure } from './spec';

export interface MovieWish {
  replicate: number;
  colorBy?: string;
  /** At most. */
  frames: number;
}

const WIDTH = 100;

export function movieFigures(
  data: CaseData,
  { replicate, colorBy, frames }: MovieWish,
): { figures: Figure[]; notes: string[] } {
  const { parameters } = data;
  const periods = spreadPeriods(periodsOf(parameters), frames - 1);
  const film = filmOf(data, replicate, periods, colorBy);
  // With as many decimals in every frame, the title stands still.
  const decimals = Math.max(
    ...film.frames.map(({ t }) => (t.toFixed(8).replace(/0+$/, '').split('.')[1] ?? '').length),
  );
  const titles = film.frames.map((frame) => frameTitle(frame, decimals));
  const spec = parseFigure({ width: WIDTH, panels: [{ kind: 'snapshots' }] });
  const drawing = drawFilms([film], [titles], colorBy, {});
  const figures = (drawing.facets ?? []).map((facet, k) => {
    const { panels } = panelsOf({ ...drawing, facets: [facet], layers: [drawing.layers[k]] }, spec.panels[0], '');
    return figureOf(spec, panels, []);
  });
  return {
    figures: figures.map((figure) => ({ ...figure, height: figures[0].height })),
    notes: [...(periods[1] > 1 ? [`A frame every ${count(periods[1])} periods.`] : []), ...drawing.notes],
  };
}

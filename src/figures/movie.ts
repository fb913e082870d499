// A scene as a figure of its own: a frame of a movie, of Watch or of the preview.
import { count, spreadPeriods } from '../engine';
import { figureOf } from './assemble';
import type { CaseData } from './cases/source';
import type { Figure } from './marks/figure';
import { panelsOf } from './panels';
import { parseFigure, type FigureSpec } from './spec';
import { filmOf } from './view/film';
import { viewOptions, type ViewInput } from './view/options';
import { captionOf, drawScenes, notesOf, type Scene } from './view/scene';

/** In millimetres, of the run alone and beside its reference. */
const WIDTHS = [100, 175];

/** Throws `InputError`. */
export function specOfView(view: ViewInput): FigureSpec {
  return parseFigure({ panels: [{ kind: 'snapshots', ...view }] });
}

export function sceneFigure(scene: Scene, spec: FigureSpec): Figure {
  const drawing = drawScenes([scene]);
  const { panels, notes } = panelsOf(drawing, spec.panels[0], '');
  return figureOf({ ...spec, width: WIDTHS[scene.shots.length - 1] }, panels, [...drawing.notes, ...notes]);
}

/** With as many decimals in every frame, the title stands still. */
export function timeWriter(times: number[]): (t: number) => string {
  const decimals = Math.max(...times.map((t) => t.toFixed(8).replace(/0+$/, '').split('.')[1].length));
  return (t) => t.toFixed(decimals);
}

export interface Movie {
  length: number;
  /** One at a time, since a million particles in each would not fit. All are as large as the first. */
  figures(): Iterable<Figure>;
  notes: string[];
}

export function movieOf(data: CaseData, replicate: number, mostFrames: number, view: ViewInput): Movie {
  const spec = specOfView(view);
  const options = viewOptions.parse(spec.panels[0]);
  const { last, timeOf } = data.replay(1);
  const frames = spreadPeriods(last, mostFrames - 1);
  const { survey, shots, names, endTime, notes } = filmOf(data, replicate, frames, options);
  const written = timeWriter(frames.map(timeOf));
  return {
    length: frames.length,
    *figures() {
      let frame = 0;
      let height: number | undefined;
      for (const own of shots()) {
        const titles = own.map((shot, k) =>
          [names[k], captionOf(shot, survey.view, written(shot.t))].filter(Boolean).join(', '),
        );
        const figure = sceneFigure(
          { survey, framing: survey.framingAt(frame++), shots: own, titles, turn: options.turn, endTime },
          spec,
        );
        yield { ...figure, height: (height ??= figure.height) };
      }
    },
    notes: [
      ...(frames[1] > 1 ? [`A frame every ${count(frames[1])} periods.`] : []),
      ...notesOf(survey, survey.framingAt(0), data.parameters.particles),
      ...notes,
    ],
  };
}

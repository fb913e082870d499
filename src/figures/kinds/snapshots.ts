// One run's particles, a panel for each time, with their arrows and the box.
import * as z from 'zod';
import { periodAt, periodsOf, refuse } from '../../engine';
import { MOST_FACETS } from '../cases/channels';
import { differencesText, furtherKeys } from '../cases/differences';
import { drawFilms, filmOf, frameTitle } from '../cases/frames';
import { caseText, tellingKeys } from '../cases/labels';
import { atOption, colorOptions, replicateOption, styleOptions } from '../cases/options';
import type { CaseData, Drawing, Kind } from '../cases/source';

const options = z.object({
  ...colorOptions.shape,
  /** The start, the middle and the end if left out. */
  at: atOption,
  /** Here an expression of a particle's fields, or cluster(R). */
  colorBy: styleOptions.shape.colorBy,
  replicate: replicateOption,
});

type Options = z.output<typeof options>;

function periodsFor({ parameters }: CaseData, at: Options['at']): number[] {
  const last = periodsOf(parameters);
  const periods =
    at === undefined || at === 'max'
      ? [0, Math.round(last / 2), last]
      : [at].flat().map((t) => (t === 'end' ? last : periodAt(parameters, t)));
  return [...new Set(periods)].sort((a, b) => a - b);
}

function drawSnapshots(cases: CaseData[], spec: Options): Drawing {
  const periods = cases.map((data) => periodsFor(data, spec.at));
  if (periods.flat().length > MOST_FACETS)
    refuse(
      'cases',
      `${cases.length} cases at these times make ${periods.flat().length} panels, and ${MOST_FACETS} fit. Choose fewer cases or times.`,
    );
  const films = cases.map((data, k) => filmOf(data, spec.replicate, periods[k], spec.colorBy));
  if (films.some(({ axes }) => axes.join() !== films[0].axes.join()))
    refuse(
      'cases',
      'snapshots cannot mix dimension 1 with others, or models with different fields. Choose cases of one kind.',
    );
  const keys = tellingKeys(cases);
  const titles = films.map(({ frames }, k) =>
    frames.map((frame) => [caseText(cases[k], keys), frameTitle(frame)].filter(Boolean).join(', ')),
  );
  const { weighty } = furtherKeys(cases, keys);
  return {
    ...drawFilms(films, titles, spec.colorBy, spec),
    footnote: differencesText(cases, weighty, keys),
    facetColumns: cases.length > 1 && periods[0].length > 1 ? Math.min(4, periods[0].length) : undefined,
  };
}

export const snapshots = {
  label: 'Snapshots',
  options,
  draw: drawSnapshots,
  reads: () => 'seed',
  mostCases: MOST_FACETS,
  whyUnused(key, { colorBy, at }) {
    if (key === 'at' && at === 'max') return 'can only be times or end here';
    const isNumber = colorBy !== undefined && !/^\s*cluster\s*\(/.test(colorBy);
    return key in colorOptions.shape && !isNumber ? 'applies only where --color-by is an expression' : undefined;
  },
} satisfies Kind<Options>;

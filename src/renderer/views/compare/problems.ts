// What is wrong with the figure's options, and which field each problem belongs to.
import { computed } from 'vue';
import { InputError, type Problem } from '../../../engine';
import { controlsOf } from '../../../figures/cases/controls';
import { KINDS } from '../../../figures/kinds';
import { parseFigure } from '../../../figures/spec';
import { panelIndex, shownOf, spec } from '../../state/figure';
import { adviceOf } from '../../state/words';

/** Of the Style tab's fields that can be mistyped. */
export const STYLE_LABELS: Record<string, string> = {
  ...{ xRange: 'x range', yRange: 'y range', colorRange: 'Bar range' },
  ...{ width: 'Width, mm', height: 'Height, mm', columns: 'Columns', fontSize: 'Text, pt', dpi: 'PNG, dpi' },
};

interface FigureProblem {
  /** Undefined for the page's. */
  panel?: number;
  key: string;
  advice: string;
}

function problemsIn(figure: object, panel?: number): FigureProblem[] {
  const placed = (problem: Problem): FigureProblem => {
    const [key] = problem.field.replace('panels.', '').split('.');
    return { panel, key, advice: key === 'points' ? 'Write pairs, as in 1:0.5, 2:0.3.' : adviceOf(problem) };
  };
  try {
    parseFigure(figure);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map(placed);
  }
}

export const problems = computed(() => {
  const { panels, ...page } = shownOf(spec.value);
  return [...problemsIn({ ...page, panels: [{}] }), ...panels.flatMap((own, k) => problemsIn({ panels: [own] }, k))];
});

export function problemOf(key: string): string | undefined {
  return problems.value.find((own) => own.key === key && (own.panel ?? panelIndex.value) === panelIndex.value)?.advice;
}

/** Each with the way to its field. */
export const problemsText = computed(() => {
  const { panels } = spec.value;
  const lines = problems.value.map(({ panel, key, advice }) => {
    const label = STYLE_LABELS[key] ?? controlsOf(KINDS[panels[panel ?? 0].kind].options).get(key)?.label ?? key;
    const where = panel !== undefined && panels.length > 1 ? `Panel (${String.fromCharCode(97 + panel)}), ` : '';
    return `${where}${key in STYLE_LABELS ? 'Style' : 'Plot'} ▸ ${label}: ${advice}`;
  });
  return [...new Set(lines)].join('\n');
});

// The figure being edited in Compare.
import { computed, shallowRef } from 'vue';
import { refuse } from '../../engine';
import type { Source } from '../../figures/cases/options';
import { MOST_PANELS, figureSchema, panelSchema, type FigureSpec, type PanelSpec } from '../../figures/spec';
import { view } from './session';

export const emptyFigure = (): FigureSpec => figureSchema.parse({ size: 'double', panels: [{}] });

export const spec = shallowRef(emptyFigure());
export const panelIndex = shallowRef(0);
export const panel = computed(() => spec.value.panels[panelIndex.value]);

export const figureName = shallowRef('');

export function changeFigure(change: Partial<FigureSpec>): void {
  panelIndex.value = Math.min(panelIndex.value, (change.panels ?? spec.value.panels).length - 1);
  spec.value = { ...spec.value, ...change };
}

/** A zoom or a hidden entry means nothing once one of these has changed. */
const REDRAWING = ['kind', 'y', 'x', 'by', 'outcome', 'of', 'minus', 'divide', 'paths', 'field', 'xScale', 'yScale'];

export function changePanel(change: Partial<PanelSpec>, index = panelIndex.value): void {
  const reset = REDRAWING.some((key) => key in change) ? { xRange: undefined, yRange: undefined } : {};
  const changed = (old: PanelSpec): PanelSpec => {
    // For snapshots these are an expression and a list, and for the others a key and one time.
    const crosses = change.kind !== undefined && (change.kind === 'snapshots') !== (old.kind === 'snapshots');
    return { ...old, ...reset, ...(crosses && { colorBy: undefined, at: undefined }), ...change };
  };
  changeFigure({ panels: spec.value.panels.map((old, k) => (k === index ? changed(old) : old)) });
}

export function addPanel(added: PanelSpec): void {
  if (spec.value.panels.length >= MOST_PANELS)
    refuse('', `A figure has at most ${MOST_PANELS} panels. Remove one, or open a new figure.`);
  changeFigure({ panels: [...spec.value.panels, added] });
  panelIndex.value = spec.value.panels.length - 1;
}

export function openFigure(figure: FigureSpec, name = ''): void {
  panelIndex.value = 0;
  // One that an earlier release saved lacks the newer options.
  spec.value = figureSchema.parse(figure);
  figureName.value = name;
  view.value = 'compare';
}

/** Adds to the cases already there. An empty panel also takes the look that they were seen with, and with `apart` they get a panel of their own. */
export function compare(source: Source, look: Partial<PanelSpec> = {}, apart = false): void {
  if (apart && panel.value.sources.length) addPanel(panelSchema.parse({}));
  const { sources } = panel.value;
  const same = sources.find(({ experiment }) => experiment === source.experiment);
  const cases =
    same?.cases && source.cases ? [...new Set([...same.cases, ...source.cases])] : same ? undefined : source.cases;
  changePanel({
    ...(!sources.length && panelSchema.parse(look)),
    sources: [...sources.filter((other) => other !== same), { experiment: source.experiment, cases }],
  });
  view.value = 'compare';
}

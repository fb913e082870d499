// The figure being edited in Compare.
import { computed, shallowRef, watch } from 'vue';
import { freeName, nameOfObservable, refuse } from '../../engine';
import { controlsOf } from '../../figures/cases/controls';
import type { Source } from '../../figures/cases/options';
import { KINDS } from '../../figures/kinds';
import { experimentsIn } from '../../figures/sources';
import {
  MOST_PANELS,
  figureSchema,
  panelSchema,
  parseFigure,
  type FigureSpec,
  type PanelSpec,
} from '../../figures/spec';
import { ask, plain } from './bridge';
import { experimentById } from './history';
import { keepSoon } from './keeping';
import { confirmed, notify } from './notices';
import { storedDesign } from './search';
import { session, view } from './session';

export const emptyFigure = (): FigureSpec => figureSchema.parse({ size: 'double', panels: [{}] });

/** A figure as it was left, with the saved one that it came from. */
export interface FigureDraft {
  spec: FigureSpec;
  name: string;
  savedId?: number;
  /** Its name and description when it was opened or saved, as JSON. */
  baseline: string;
}

const isUnsaved = ({ spec: own, name, baseline }: FigureDraft): boolean => JSON.stringify([name, own]) !== baseline;
const untouched = (own: FigureSpec, name = '', savedId?: number): FigureDraft => ({
  spec: own,
  name,
  savedId,
  baseline: JSON.stringify([name, own]),
});

const [kept = untouched(emptyFigure()), ...others] = (
  plain(session.drafts.figures ?? []) as unknown as FigureDraft[]
).filter((figure) => Array.isArray(figure.spec?.panels));

export const spec = shallowRef(kept.spec);
const origin = shallowRef<Pick<FigureDraft, 'savedId' | 'baseline'>>(kept);

/** Unsaved figures that another has taken the place of. */
export const figureDrafts = shallowRef(others);
export const panelIndex = shallowRef(0);
export const panel = computed(() => spec.value.panels[panelIndex.value]);

export const figureName = shallowRef(kept.name);

const current = (): FigureDraft => ({ ...origin.value, spec: spec.value, name: figureName.value });

watch([spec, figureName, origin, figureDrafts], () =>
  keepSoon('figures', () =>
    ask('keepDrafts', { figures: [current(), ...figureDrafts.value].map((figure) => ({ ...figure })) }),
  ),
);

export function changeFigure(change: Partial<FigureSpec>): void {
  panelIndex.value = Math.min(panelIndex.value, (change.panels ?? spec.value.panels).length - 1);
  spec.value = { ...spec.value, ...change };
}

/** A zoom or a hidden entry means nothing once one of these has changed. */
const REDRAWING = ['kind', 'y', 'x', 'by', 'outcome', 'of', 'minus', 'divide', 'paths', 'field', 'xScale', 'yScale'];

export function changePanel(change: Partial<PanelSpec>, index = panelIndex.value): void {
  const reset = REDRAWING.some((key) => key in change) ? { xRange: undefined, yRange: undefined } : {};
  const changed = (old: PanelSpec): PanelSpec => {
    // Another kind may read a key in another way: as an expression, say, where this one took a swept key.
    const [before, after] = [old.kind, change.kind ?? old.kind].map((kind) => controlsOf(KINDS[kind].options));
    const misread = [...after].filter(([key, { input }]) => (before.get(key)?.input ?? input) !== input);
    return { ...old, ...reset, ...Object.fromEntries(misread.map(([key]) => [key, undefined])), ...change };
  };
  changeFigure({ panels: spec.value.panels.map((old, k) => (k === index ? changed(old) : old)) });
}

export function addPanel(added: PanelSpec): void {
  if (spec.value.panels.length >= MOST_PANELS)
    refuse('', `A figure has at most ${MOST_PANELS} panels. Remove one, or open a new figure.`);
  changeFigure({ panels: [...spec.value.panels, added] });
  panelIndex.value = spec.value.panels.length - 1;
}

export function removePanel(): void {
  const [index, removed] = [panelIndex.value, panel.value];
  changeFigure({ panels: spec.value.panels.toSpliced(index, 1) });
  notify({
    text: 'Removed the panel.',
    undo: () => changeFigure({ panels: spec.value.panels.toSpliced(index, 0, removed) }),
  });
}

export function openDraft(figure: FigureDraft): void {
  const left = current();
  figureDrafts.value = [...(isUnsaved(left) ? [left] : []), ...figureDrafts.value.filter((other) => other !== figure)];
  if (isUnsaved(left)) notify({ text: 'The unsaved figure is kept as a draft, under Open.' });
  panelIndex.value = 0;
  [spec.value, figureName.value, origin.value] = [figure.spec, figure.name, figure];
  view.value = 'compare';
}

export function openFigure(figure: FigureSpec, name = '', savedId?: number): void {
  // One that an earlier release saved lacks the newer options.
  openDraft(untouched(figureSchema.parse(figure), name, savedId));
}

/** Under another name it is saved as another figure, and the first stays. */
export async function saveFigure(): Promise<void> {
  const [saved, own] = [await ask('savedFigures'), spec.value];
  if (!experimentsIn(own).length) refuse('', 'There is nothing to save yet. Add an experiment to the figure.');
  const checked = parseFigure(plain(own));
  const name =
    figureName.value.trim() ||
    freeName(
      'Figure',
      saved.map((figure) => figure.name),
    );
  const replaced = saved.find((figure) => figure.name === name);
  const question = {
    title: `Replace the figure “${name}”?`,
    text: 'Another figure is saved under this name.',
    yes: 'Replace',
  };
  if (replaced && replaced.id !== origin.value.savedId && !(await confirmed(question))) return;
  const id = await ask('saveFigure', replaced?.id ?? null, name, checked);
  [figureName.value, origin.value] = [name, untouched(own, name, id)];
  notify({
    text: `Saved “${name}” in the database.`,
    undo:
      replaced && !replaced.isDamaged
        ? () => ((origin.value = { savedId: id, baseline: '' }), ask('saveFigure', id, name, replaced.spec))
        : undefined,
  });
}

/** Whether the panel would show another observable, or another kind of figure, than the one that was seen. */
function showsOther({ kind, y, sources }: PanelSpec, look: Partial<PanelSpec>): boolean {
  const first = experimentById(sources[0].experiment);
  const shown = y ?? (first && nameOfObservable(storedDesign(first).observables[0]));
  return (
    look.kind === 'map' || look.outcome !== undefined || (look.y !== undefined && (kind === 'map' || look.y !== shown))
  );
}

/** Adds to the cases already there, or to a new panel if this one shows something else. An empty panel takes the look that they were seen with. */
export function compare(source: Source, look: Partial<PanelSpec> = {}): void {
  if (panel.value.sources.length && showsOther(panel.value, look)) addPanel(panelSchema.parse({}));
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

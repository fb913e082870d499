// The design being edited. It holds what was typed, sound or not, and the main process judges it.
import { computed, shallowRef, watch } from 'vue';
import {
  FIELDS,
  METHODS,
  defaultsOfModel,
  equationsOf,
  fieldOf,
  isTree,
  parameterIn,
  parseValues,
  textOfModel,
  unlessRefused,
  valueAt,
  type Equations,
  type Method,
  type MethodEntry,
  type Tree,
} from '../../engine';
import { ask, plain } from './bridge';
import { keepSoon } from './keeping';
import { session } from './session';

/** A sweep's numbers stay the text that was typed. */
export type TypedGrid = Record<string, unknown[] | string>;

export const draft = shallowRef<Tree>(plain(session.drafts.design ?? {}));

/** Values whose controls are out of sight for now, and lists whose sweep is switched off. They come back with those. */
export const shelf = shallowRef<Tree>(plain(session.drafts.shelf ?? {}));

/** Counts the changes to the draft, and its replacements. A draft can be too large to compare. */
export const edits = shallowRef(0);
export const loads = shallowRef(0);

/** Which of a union's sweeps the form shows. */
export const gridIndex = shallowRef(0);

export const grids = computed((): TypedGrid[] => {
  const listed = [draft.value.sweep].flat().filter(isTree) as TypedGrid[];
  return listed.length ? listed : [{}];
});

export function changeDraft(next: Tree): void {
  draft.value = next;
  edits.value++;
}

/** The text of the draft's model, unless it is the built-in one. */
export const modelText = computed(() =>
  textOfModel({ equations: valueAt(draft.value, 'model.equations') as string[] | undefined }),
);

const sound = computed<{ loads: number; text: string; equations: Equations } | undefined>((before) => {
  const text = modelText.value;
  if (text === undefined) return undefined;
  const parsed = unlessRefused(() => equationsOf(text));
  return parsed ? { loads: loads.value, text, equations: parsed } : before?.loads === loads.value ? before : undefined;
});

/** The model as it last was sound, so that its controls stay while a line is half typed. Undefined for the built-in one. */
export const equations = computed(() => sound.value?.equations);
export const soundText = computed(() => sound.value?.text);

export function valueOfKey(key: string): unknown {
  const declared = equations.value?.parameters.find(({ name }) => name === parameterIn(key));
  if (key === 'replicates' && takesList.value) return draft.value.replicates;
  const usual = equations.value && valueAt(defaultsOfModel(equations.value), key);
  return valueAt(draft.value, key) ?? declared?.value ?? usual ?? FIELDS.get(key)?.default;
}

/** Every value that the key takes in some case. */
export function valuesOfKey(key: string): unknown[] {
  return grids.value.flatMap((grid) => grid[key] ?? [valueOfKey(key)]);
}

/** Whether some case's method has the trait. */
export function someMethod(has: (method: MethodEntry) => unknown): boolean {
  return valuesOfKey('method').some((name) => Object.hasOwn(METHODS, String(name)) && has(METHODS[name as Method]));
}

export const takesList = computed((): boolean => someMethod(({ listed }) => listed));

/** What each sweep has for the key. */
export const listsOf = (key: string): unknown[] => grids.value.map((grid) => grid[key]);

export function setGrids(next: TypedGrid[]): void {
  gridIndex.value = Math.min(gridIndex.value, next.length - 1);
  changeDraft({ ...draft.value, sweep: next.length === 1 ? next[0] : next });
}

watch(draft, (design) => keepSoon('design', () => ask('keepDrafts', { design })), { flush: 'sync' });
watch(shelf, (kept) => keepSoon('shelf', () => ask('keepDrafts', { shelf: kept })), { flush: 'sync' });

/** A sweep's values, or none while its text is not sound. */
export function sweptValues(key: string, list: TypedGrid[string] | undefined): unknown[] {
  return typeof list === 'string'
    ? (unlessRefused(() => parseValues(key, list, fieldOf(key)?.type === 'integer')) ?? [])
    : [list ?? []].flat();
}

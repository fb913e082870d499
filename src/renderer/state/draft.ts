// The design being edited. It holds what was typed, sound or not, and the main process judges it.
import { useEventListener, watchDebounced } from '@vueuse/core';
import { computed, shallowRef } from 'vue';
import type { Opened } from '../../contract/requests';
import {
  FIELDS,
  KERNELS,
  KERNEL_DEFAULTS,
  METHODS,
  defaultsOfModel,
  equationsOf,
  isTree,
  parameterIn,
  textOfModel,
  unlessRefused,
  valueAt,
  withValue,
  type Grid,
  type Kernel,
  type Method,
  type MethodEntry,
  type Tree,
} from '../../engine';
import { ask } from './bridge';
import { openFigure } from './comparison';
import { showExperiment } from './history';
import { announceSaved, complain, notify } from './notices';
import { session, view } from './session';

export const draft = shallowRef<Tree>(session.draft ? (JSON.parse(JSON.stringify(session.draft)) as Tree) : {});

/** Counts the changes to the draft, and its replacements. A draft can be too large to compare. */
export const edits = shallowRef(0);
export const loads = shallowRef(0);

/** Which of a union's sweeps the form shows. */
export const gridIndex = shallowRef(0);

export const grids = computed((): Grid[] => {
  const listed = [draft.value.sweep].flat().filter(isTree) as Grid[];
  return listed.length ? listed : [{}];
});

function change(next: Tree): void {
  draft.value = next;
  edits.value++;
}

/** The text of the draft's model, unless it is the built-in one. */
export const modelText = computed(() =>
  textOfModel({ equations: valueAt(draft.value, 'model.equations') as string[] | undefined }),
);

/** Undefined for the built-in model, and for a text that is not sound. */
export const equations = computed(() => {
  const text = modelText.value;
  return text === undefined ? undefined : unlessRefused(() => equationsOf(text));
});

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

/** The keys that say how batches are made, for the methods that take them. */
export const methodKeys = computed(() => ({
  batchSize: !takesList.value || someMethod(({ listed, partners }) => !listed && partners !== 'all'),
  batches: takesList.value,
  batchBy: someMethod(({ sorts }) => sorts),
  nearRadius: someMethod(({ sequential, partners }) => !sequential && partners !== 'all'),
}));

export const kernelKeys = computed(
  () =>
    new Set<string>(valuesOfKey('model.kernel.type').flatMap((type) => KERNELS[type as Kernel['type']]?.keys ?? [])),
);

export function setGrids(next: Grid[]): void {
  gridIndex.value = Math.min(gridIndex.value, next.length - 1);
  change({ ...draft.value, sweep: next.length === 1 ? next[0] : next });
}

/** Removes keys whose controls are no longer shown. */
function forget(keys: string[]): void {
  change(keys.reduce((tree, key) => withValue(tree, key, undefined), draft.value));
  setGrids(grids.value.map((grid) => Object.fromEntries(Object.entries(grid).filter(([key]) => !keys.includes(key)))));
}

function forgetCopies(ofBatches: boolean): void {
  const kept = [draft.value.copies].flat().filter((copy) => isTree(copy) && 'batches' in copy !== ofBatches);
  change(withValue(draft.value, 'copies', kept.length ? kept : undefined));
}

function tidy(key: string): void {
  if (key === 'method') {
    forget(Object.entries(methodKeys.value).flatMap(([name, isShown]) => (isShown ? [] : [name, `${name}.file`])));
    if (!takesList.value) forgetCopies(true);
  }
  if (key === 'model.kernel.type')
    forget(
      Object.keys(KERNEL_DEFAULTS)
        .filter((name) => !kernelKeys.value.has(name))
        .map((name) => `model.kernel.${name}`),
    );
}

export function setKey(key: string, value: unknown): void {
  change(withValue(draft.value, key, value));
  tidy(key);
}

export function setSweep(key: string, values: unknown[] | undefined): void {
  setGrids(
    grids.value.map((grid, k) =>
      k === gridIndex.value
        ? (Object.fromEntries(Object.entries({ ...grid, [key]: values }).filter(([, list]) => list)) as Grid)
        : grid,
    ),
  );
  tidy(key);
}

export async function pickBatches(): Promise<void> {
  const opened = await ask('open', 'table');
  if (!opened || !('table' in opened)) return take(opened);
  forgetCopies(true);
  forget(['batches.file']);
  setKey('batches.file', opened.table);
}

export function setTable(path: string | undefined): void {
  forgetCopies(false);
  forget([
    'initial.file',
    'initial.columns',
    'initial.frame',
    'initial.frameRate',
    'initial.units',
    'initial.units.length',
    'initial.units.time',
    'initial.perReplicate',
    'particles',
    // A table of scalars leaves a typed model's dimension as it is.
    ...(modelText.value === undefined ? ['dimension'] : []),
  ]);
  setKey('initial.file', path);
  loads.value++;
  view.value = 'design';
}

export function centreVelocities(): void {
  forget(['initial.meanVelocity', 'initial.centre']);
  if (valuesOfKey('initial.file').some(Boolean)) setKey('initial.centre', true);
  loads.value++;
}

function replace(design: Tree): void {
  gridIndex.value = 0;
  change(design);
  loads.value++;
  view.value = 'design';
}

export function startFrom(design: Tree, what: string): void {
  const before = draft.value;
  // Written out, dt would no longer follow an edited τ.
  const follows = design.dt === design.tau && ![design.sweep].flat().some((grid) => isTree(grid) && 'tau' in grid);
  replace(follows ? withValue(design, 'dt', undefined) : design);
  if (Object.keys(before).length) notify({ text: `The design now starts from ${what}.`, undo: () => replace(before) });
}

export async function startFromExperiment(id: number): Promise<void> {
  startFrom(await ask('design', id), `experiment ${id}`);
}

export function take(opened: Opened | null): void {
  if (!opened) return;
  if ('table' in opened) return setTable(opened.table);
  if ('design' in opened) return startFrom(opened.design, 'the file');
  openFigure(opened.spec);
  notify({ text: `The figure was made again. ${opened.verdict}`, isError: opened.agrees === false });
}

export const openFile = async (kind: 'any' | 'table'): Promise<void> => take(await ask('open', kind));
export const saveDraft = (): Promise<void> => announceSaved(ask('saveDesign', draft.value));

export const starting = shallowRef(false);

export async function runDraft(): Promise<void> {
  if (starting.value) return;
  starting.value = true;
  try {
    await showExperiment(await ask('run', draft.value));
  } finally {
    starting.value = false;
  }
}

let kept = 0;
function keep(): void {
  if (kept !== (kept = edits.value)) ask('keepDraft', draft.value).catch(complain);
}
watchDebounced(edits, keep, { debounce: 400 });
useEventListener('beforeunload', keep);

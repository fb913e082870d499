// Changes to the design. A key that another's value leaves without meaning waits on the shelf, and is not erased.
import { KERNELS, KERNEL_DEFAULTS, isTree, valueAt, withValue, type Kernel, type Tree } from '../../engine';
import { valueText } from '../../figures/cases/labels';
import {
  changeDraft,
  draft,
  gridIndex,
  grids,
  listsOf,
  loads,
  modelText,
  setGrids,
  shelf,
  someMethod,
  takesList,
  valueOfKey,
  valuesOfKey,
  type TypedGrid,
} from './draft';
import { notify } from './notices';
import { view } from './session';

const hasTable = (): boolean => valuesOfKey('initial.file').some((file) => file !== undefined);
const isBuiltInDraft = (): boolean => modelText.value === undefined;

const kernelTakes = (name: string): boolean =>
  isBuiltInDraft() &&
  valuesOfKey('model.kernel.type').some((type) => KERNELS[type as Kernel['type']]?.keys.some((key) => key === name));

const each = (keys: string[], applies: () => boolean): [string, () => boolean][] => keys.map((key) => [key, applies]);

/** When each key has a meaning. Those that others depend on come first. */
const CONDITIONS = new Map<string, () => boolean>([
  ...each(['model.coupling', 'model.kernel.type', 'model.kernel.floor'], isBuiltInDraft),
  ...each(
    ['initial.distribution', 'initial.positionScale', 'initial.velocityScale'],
    () => isBuiltInDraft() && !hasTable(),
  ),
  ...Object.keys(KERNEL_DEFAULTS).flatMap((name) => each([`model.kernel.${name}`], () => kernelTakes(name))),
  ['batchSize', () => !takesList.value || someMethod(({ listed, partners }) => !listed && partners !== 'all')],
  ['batches.file', () => takesList.value],
  ['batchBy', () => someMethod(({ sorts }) => sorts)],
  ['nearRadius', () => someMethod(({ sequential, partners }) => !sequential && partners !== 'all')],
  ['particles', () => !hasTable()],
  // A table of scalars leaves a typed model's dimension as it is.
  ['dimension', () => !hasTable() || !isBuiltInDraft() || valuesOfKey('initial.layout').includes('wide')],
  ['initial.perReplicate', () => !hasTable() || !isBuiltInDraft()],
]);

/** A key without meaning is shown too while it has a value, since that is a mistake to be mended. */
export function isShown(key: string): boolean {
  const isSet = valueAt(draft.value, key) !== undefined || grids.value.some((grid) => key in grid);
  const isIgnored = /^(batchSize|particles|dimension|initial\.)/.test(key);
  return (CONDITIONS.get(key)?.() ?? true) || (isSet && !isIgnored);
}

export function put(key: string, value: unknown, lists: unknown[]): void {
  const [outer] = /.*(?=\.)/.exec(key) ?? [''];
  const changed = withValue(draft.value, key, value);
  const isEmpty = isTree(valueAt(changed, outer)) && !Object.keys(valueAt(changed, outer) as Tree).length;
  changeDraft(isEmpty ? withValue(changed, outer, undefined) : changed);
  setGrids(
    grids.value.map(
      (grid, k) =>
        Object.fromEntries(
          Object.entries({ ...grid, [key]: lists[k] }).filter(([, list]) => list !== undefined && list !== null),
        ) as TypedGrid,
    ),
  );
}

/** Sets the key aside, or brings it back. */
export function shelve(key: string, isAway: boolean): void {
  const [value, lists] = [valueAt(draft.value, key), listsOf(key)];
  const isSet = value !== undefined || lists.some((list) => list !== undefined);
  const { [key]: waiting, ...rest } = shelf.value as Record<string, { value?: unknown; lists: unknown[] }>;
  if (isAway && isSet) {
    shelf.value = { ...rest, [key]: { value, lists } };
    put(key, undefined, []);
  } else if (!isAway && waiting) {
    shelf.value = rest;
    if (!isSet) put(key, waiting.value, waiting.lists);
  }
}

export function tidy(): void {
  for (const [key, applies] of CONDITIONS) shelve(key, !applies());
}

const DECIDING = ['method', 'model.kernel.type', 'initial.file', 'initial.layout'];

export function setKey(key: string, value: unknown): void {
  changeDraft(withValue(draft.value, key, value));
  if (DECIDING.includes(key)) tidy();
}

export function setSweep(key: string, values: TypedGrid[string] | undefined): void {
  const { [key]: before, ...others } = grids.value[gridIndex.value];
  if (values === undefined) shelf.value = { ...shelf.value, [`sweep ${key}`]: before };
  setGrids(
    grids.value.with(
      gridIndex.value,
      values === undefined ? others : { ...grids.value[gridIndex.value], [key]: values },
    ),
  );
  if (DECIDING.includes(key)) tidy();
}

/** The list that the key had when its sweep was switched off. */
export function formerSweep(key: string): TypedGrid[string] | undefined {
  return shelf.value[`sweep ${key}`] as TypedGrid[string] | undefined;
}

/** Makes a change that the form shows anew, and offers to take it back if there is something to say. */
export function undoably(change: () => void, text?: string): void {
  const [design, shelved] = [draft.value, shelf.value];
  const show = (): void => {
    gridIndex.value = Math.min(gridIndex.value, grids.value.length - 1);
    loads.value++;
    view.value = 'design';
  };
  change();
  show();
  const undo = (): void => {
    changeDraft(design);
    shelf.value = shelved;
    show();
  };
  if (text) notify({ text, undo });
}

function dropCopies(ofBatches: boolean): void {
  const kept = [draft.value.copies].flat().filter((copy) => isTree(copy) && 'batches' in copy !== ofBatches);
  changeDraft(withValue(draft.value, 'copies', kept.length ? kept : undefined));
}

export function setBatches(path: string): void {
  dropCopies(true);
  put('batches.file', path, []);
}

const READING = ['columns', 'frame', 'frameRate', 'layout', 'part', 'units', 'units.length', 'units.time'].map(
  (key) => `initial.${key}`,
);

/** A file of the same name is read in the same way. */
export function setTable(path: string | string[] | undefined): void {
  const [before, now] = [valueOfKey('initial.file'), path].map((file) => file && valueText('initial.file', file));
  undoably(
    () => {
      dropCopies(false);
      for (const key of before === now ? [] : READING) put(key, undefined, []);
      put('initial.file', path, []);
      tidy();
    },
    !now
      ? `The initial state is no longer read from ${String(before)}.`
      : `The initial state is now read from ${String(now)}.`,
  );
}

export function centreVelocities(): void {
  undoably(() => {
    put('initial.meanVelocity', undefined, []);
    put('initial.centre', hasTable() || undefined, []);
  });
}

export function startFrom(design: Tree, what: string): void {
  const replace = (): void => {
    gridIndex.value = 0;
    shelf.value = {};
    changeDraft(design);
  };
  undoably(replace, Object.keys(draft.value).length ? `The design now starts from ${what}.` : undefined);
}

// Changes to the design's model: its text as it is typed, and another model in its place.
import { computed, shallowRef } from 'vue';
import {
  PARAMETER_OF_KEY,
  equationsOf,
  equationsOfBuiltIn,
  parameterIn,
  spelled,
  valueAt,
  type BuiltInCase,
  type Equations,
} from '../../engine';
import { draft, edits, equations, grids, listsOf, shelf, valueOfKey } from './draft';
import { put, setKey, shelve, tidy, undoably } from './editing';

const BLANK = `# My model
parameter k = 1  # how strongly they pull
vector x = uniform(-1, 1)
dx/dt = k * mean_j(x_j - x)
`;

const keyOf = (name: string): string => `model.parameters.${name}`;

/** Those that have a value or a sweep, in the design or on the shelf. */
function parameterKeys(): string[] {
  const values = Object.keys(valueAt(draft.value, 'model.parameters') ?? {}).map(keyOf);
  return [...new Set([...values, ...[shelf.value, ...grids.value].flatMap(Object.keys)])].filter(parameterIn);
}

function followParameters(before: Equations | undefined, now: Equations): void {
  const declared = (model: Equations | undefined, key: string): number | undefined =>
    model?.parameters.find(({ name }) => name === spelled(parameterIn(key) ?? ''))?.value;
  for (const key of parameterKeys()) {
    shelve(key, declared(now, key) === undefined);
    // A number that has just been typed into the text would otherwise be overruled by its field.
    if ((declared(before, key) ?? declared(now, key)) !== declared(now, key)) put(key, undefined, listsOf(key));
  }
}

/** An `observe` line is recorded from when it is typed until it is deleted. */
function followObservables(before: Equations | undefined, now: Equations): void {
  if (draft.value.observables === undefined) return;
  const [old, own] = [before, now].map((model) => model?.observables.map(({ name }) => name) ?? []);
  const kept = [draft.value.observables]
    .flat()
    .map(String)
    .filter((name) => own.includes(name) || !old.includes(name));
  const names = [...new Set([...kept, ...own.filter((name) => before && !old.includes(name))])];
  setKey('observables', names.length ? names : undefined);
}

const typed = shallowRef(-1);
/** Whether the latest edit was made in the model's text. */
export const isTextEdit = computed(() => typed.value === edits.value);

export function typeModel(text: string): void {
  const before = equations.value;
  setKey('model.equations', text.split('\n'));
  const now = equations.value;
  if (now && now !== before) {
    followParameters(before, now);
    followObservables(before, now);
  }
  typed.value = edits.value;
}

/** The method and the numerics stay. What names parts of the old model goes with it. Undefined is the built-in one. */
export function changeModel(text: string | undefined, what: string): void {
  undoably(() => {
    for (const key of [...parameterKeys(), 'observables', 'outcomes']) put(key, undefined, []);
    shelf.value = Object.fromEntries(Object.entries(shelf.value).filter(([key]) => !key.includes('model.parameters.')));
    put('model.equations', text?.replace(/\r\n?/g, '\n').split('\n'), []);
    if (equations.value?.dimension) put('dimension', undefined, []);
    tidy();
  }, `The model is now ${what}, with its own observables.`);
}

export const startBlankModel = (): void => changeModel(BLANK, 'a new one');

/** `first` is the design's first case. */
export function editAsEquations(first: BuiltInCase): void {
  const swept = grids.value.flatMap(Object.keys);
  const text = equationsOfBuiltIn(first, swept);
  const names = equationsOf(text).parameters.map(({ name }) => name);
  const moved = Object.entries(PARAMETER_OF_KEY).filter(([key, name]) => swept.includes(key) && names.includes(name));
  const left = swept.some((key) => /^model\.|^initial\.distribution/.test(key) && !moved.some(([own]) => own === key));
  const remarks = [
    'The model is now typed.',
    !first.initial.file && 'Its initial state has the same law, with other draws.',
    left && 'It has the kernel and distribution of the first case, and their sweep is set aside.',
  ];
  undoably(() => {
    const observables = valueOfKey('observables');
    for (const [key, name] of moved) put(keyOf(name), undefined, listsOf(key));
    put('model.equations', text.split('\n'), []);
    setKey('observables', observables);
    if (first.summation === 'fast') put('summation', undefined, []);
    tidy();
  }, remarks.filter(Boolean).join(' '));
}

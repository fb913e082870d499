// The design and the figure as documents, with no window.
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { flatten, planExperiment, withGalleryText } from '../../src/engine';
import { Document, MOST_RECENT } from '../../src/renderer/state/document';
import { designDocument, modelText, typed, valueOfKey } from '../../src/renderer/state/draft';
import { reopenDraft, setKey, setSweep, setTable, startFrom, toggleSweep } from '../../src/renderer/state/editing';
import * as figure from '../../src/renderer/state/figure';
import { PARTS, restoreDocuments } from '../../src/renderer/state/kept';
import { changeModel, startBlankModel, typeModel } from '../../src/renderer/state/model';
import { notices } from '../../src/renderer/state/notices';
import { draft, isShown } from '../../src/renderer/state/shown';

const { figureDocument } = figure;
const stored = (value) => JSON.parse(JSON.stringify(value));
const restart = () =>
  restoreDocuments(stored(Object.fromEntries(Object.entries(PARTS).map(([part, of]) => [part, of()]))));

function reset() {
  restoreDocuments({ figure: { spec: figure.emptyFigure(), name: '' } });
  notices.value = [];
}
beforeEach(reset);

const model = (k) => `parameter k = ${k}\nvector x = uniform(-1, 1)\ndx/dt = k * mean_j(x_j - x)`;
const act = (name, work, ...args) =>
  fc.tuple(...args).map((values) => ({ name, run: () => work(...values), toString: () => `${name}(${values})` }));
const keys = fc.constantFrom(
  'tau',
  'particles',
  'model.kernel.beta',
  'model.parameters.k',
  'initial.meanVelocity',
  'nearRadius',
  'initial.frame',
);
const values = fc.constantFrom(2, 0.5, '2, 4', 'x', undefined);

const DESIGN_EDITS = [
  act('edit', setKey, keys, values),
  act('edit', toggleSweep, keys),
  act('edit', (method) => setKey('method', method), fc.constantFrom('rbm-1', 'rbm-r', 'given')),
  act('edit', typeModel, fc.constantFrom(model(1), model(2), 'dx/dt = (')),
  act('edit', setTable, fc.constantFrom('/a/t.csv', undefined)),
  act('replace', startBlankModel),
  act('replace', () => changeModel(undefined, 'built in')),
  act(
    'replace',
    (name) => startFrom(withGalleryText({ model: { name } }), name),
    fc.constantFrom('kuramoto', 'vicsek'),
  ),
];
const FIGURE_EDITS = [
  act('edit', (title) => figure.changePanel({ title }), fc.string()),
  act('edit', (kind) => figure.changePanel({ kind }), fc.constantFrom('map', 'series', 'snapshots')),
  act('edit', () => figure.spec.value.panels.length < 12 && figure.addPanel(figure.panel.value)),
  act('edit', () => figure.spec.value.panels.length > 1 && figure.removePanel()),
  act('replace', (name) => figure.openFigure(figure.emptyFigure(), name), fc.constantFrom('a', 'b')),
];

test.each([
  ['design', designDocument, DESIGN_EDITS, (value) => Object.keys(value.typed).length > 0],
  ['figure', figureDocument, FIGURE_EDITS, (value) => value.name !== ''],
])(
  'any edits, undos and restarts of the %s follow a plain list of its values, and lose none that was replaced',
  (_, document, edits, matters) => {
    const moves = ['undo', 'redo', 'restart', 'notice'].map((name) => fc.constant({ name, toString: () => name }));
    fc.assert(
      fc.property(fc.array(fc.oneof(...edits, ...moves), { maxLength: 30, size: 'max' }), (actions) => {
        reset();
        let [list, at] = [[document.value], 0];
        const replaced = [];
        for (const { name, run } of actions) {
          const before = document.value;
          if (name === 'undo') {
            expect(document.undo()).toBe(at > 0);
            at = Math.max(0, at - 1);
          } else if (name === 'redo') {
            expect(document.redo()).toBe(at < list.length - 1);
            at = Math.min(list.length - 1, at + 1);
          } else if (name === 'restart') {
            restart();
            notices.value = [];
            [list, at] = [[before], 0];
          } else if (name === 'notice') {
            const [first] = notices.value;
            if (first?.isUndoable?.()) at--;
            first?.undo?.();
          } else {
            run();
            if (document.value !== before) list = [...list.slice(0, ++at), document.value];
            if (name === 'replace' && matters(before)) replaced.push(stored(before));
          }
          expect(stored(document.value)).toEqual(stored(list[at]));
          expect(
            Object.keys(flatten({ ...draft.value, sweep: undefined, ...draft.value.sweep })).filter(
              (key) => !isShown(key),
            ),
          ).toEqual([]);
        }
        restart();
        for (const value of replaced) expect(document.recent.value.map((recent) => recent.value)).toContainEqual(value);
      }),
      { seed: 22, numRuns: 150 },
    );
  },
);

test('keystrokes in one field are one step, until a pause', () => {
  vi.useFakeTimers();
  const document = new Document('', () => true);
  document.typingIn = () => 'field';
  for (const text of ['a', 'ab']) document.change(text);
  vi.advanceTimersByTime(1500);
  for (const text of ['abc', 'abcd']) document.change(text);
  vi.useRealTimers();
  expect([1, 2].map(() => (document.undo(), document.value))).toEqual(['ab', '']);
});

test('what was only looked at never crowds out what was typed, and undone work is kept too', () => {
  const document = new Document('', Boolean);
  const open = (value) => document.replace(() => document.change(value));
  document.change('mine');
  for (let k = 0; k < 2 * MOST_RECENT; k++) open(`example ${k}`);
  document.change('changed example');
  document.undo();
  document.undo();
  document.change('another way');
  const kept = document.recent.value.map(({ value }) => value);
  expect([kept.length, kept.includes('mine'), kept.includes('changed example')]).toEqual([MOST_RECENT, true, true]);
});

test("a notice's Undo is withdrawn by later typing, and the replaced model is among the drafts", () => {
  typeModel(model(7));
  startBlankModel();
  const [notice] = notices.value;
  setKey('name', 'later');
  notice.undo();
  expect([notice.isUndoable(), valueOfKey('name')]).toEqual([false, 'later']);
  restart();
  reopenDraft(designDocument.recent.value[0]);
  expect(modelText.value).toBe(model(7));
});

test('a value that is out of sight neither blocks nor runs, and comes back', () => {
  setKey('initial.meanVelocity', [3]);
  setKey('model.kernel.beta', 'oops');
  startBlankModel();
  expect(planExperiment(draft.value).design.initial.meanVelocity).toBeUndefined();
  changeModel(undefined, 'built in');
  expect(draft.value).toMatchObject({ initial: { meanVelocity: [3] }, model: { kernel: { beta: 'oops' } } });
});

test('a list that was typed into a single field becomes its sweep', () => {
  setKey('batchSize', '2, 4');
  toggleSweep('batchSize');
  expect(planExperiment(draft.value).cases.map(({ parameters }) => parameters.batchSize)).toEqual([2, 4]);
  setKey('tau', 'oops');
  setSweep('tau', '0.1');
  expect(planExperiment(draft.value).cases).toHaveLength(2);
});

test('what a file says to no effect is set aside with a word', () => {
  startFrom({ nearRadius: 1, method: 'rbm-r' }, 'the file');
  expect([draft.value.nearRadius, notices.value.at(-1).text]).toEqual([
    undefined,
    expect.stringContaining('nearRadius'),
  ]);
});

test('a number edited in the text overrules the slider, across a mistake and a restart', () => {
  typeModel(model(1));
  setKey('model.parameters.k', 5);
  typeModel(model(''));
  restart();
  expect(valueOfKey('model.parameters.k')).toBe(5);
  typeModel(model(2));
  expect(valueOfKey('model.parameters.k')).toBe(2);
});

test('only the very same file keeps its roles', () => {
  setTable('/a/t.csv');
  setKey('initial.columns', { x: [2] });
  setTable('/a/t.csv');
  expect(typed.value.initial.columns).toEqual({ x: [2] });
  setTable('/b/t.csv');
  expect(typed.value.initial).toEqual({ file: '/b/t.csv' });
});

test('the drafts of an earlier release are taken up, with their shelf', () => {
  const [first, second] = ['open', 'aside'].map((name) => ({ name, spec: figure.emptyFigure(), baseline: '' }));
  restoreDocuments({
    design: { tau: 0.2 },
    shelf: { batchBy: { value: 'x', lists: [null] } },
    figures: [first, second],
  });
  expect([
    typed.value.tau,
    typed.value.batchBy,
    figure.figureName.value,
    figureDocument.recent.value[0].value.name,
  ]).toEqual([0.2, 'x', 'open', 'aside']);
});

test("another kind's mistake does not block a panel", () => {
  figure.changePanel({ kind: 'snapshots', trail: 'oops' });
  figure.changePanel({ kind: 'series' });
  expect(figure.shownOf(figure.spec.value).panels[0].trail).toBeUndefined();
});

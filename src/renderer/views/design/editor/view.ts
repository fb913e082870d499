// The editor of a model's text.
import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  completionKeymap,
  insertBracket,
} from '@codemirror/autocomplete';
import { defaultKeymap } from '@codemirror/commands';
import { HighlightStyle, bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import type { StateEffect } from '@codemirror/state';
import { EditorView, drawSelection, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Problem } from '../../../../engine';
import { completions, diagnosticsOf, language } from './language';

const colors = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)' },
  { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.atom, color: 'var(--accent)' },
  { tag: tags.number, color: 'var(--good)' },
  { tag: tags.strong, fontWeight: '700' },
]);

const look = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px', borderRadius: '4px' },
  '&.cm-focused': { outline: '2px solid var(--accent)' },
  '.cm-scroller, .cm-tooltip.cm-tooltip-autocomplete > ul': {
    fontFamily: "ui-monospace, 'Cascadia Mono', Menlo, 'DejaVu Sans Mono', monospace",
    scrollbarWidth: 'thin',
  },
  '.cm-gutters': { border: '0', background: 'none', color: 'var(--muted)' },
  '.cm-cursor': { borderColor: 'var(--text)' },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: 'var(--accent-soft)',
  },
  '.cm-tooltip, .cm-panels': { border: '1px solid var(--edge)', background: 'var(--surface)', color: 'var(--text)' },
  '.cm-tooltip-lint': { maxWidth: '420px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent-soft)', color: 'var(--text)' },
  '.cm-completionDetail': { fontFamily: 'var(--font)', fontStyle: 'normal', color: 'var(--muted)' },
  // Its own underline is a data: image, which the page may not load.
  '.cm-lintRange': { backgroundImage: 'none !important', textDecorationSkipInk: 'none' },
  '.cm-lintRange-error': { textDecoration: 'underline wavy var(--bad)' },
  '.cm-lintRange-warning': { textDecoration: 'underline wavy var(--warn)' },
});

/** A model's comments and parameters come first, and its equations would be out of sight. */
function toEquations(text: string): StateEffect<unknown> {
  const last = [...text.matchAll(/^.*\/\s*dt\s*=.*$/gm)].at(-1);
  return EditorView.scrollIntoView(last ? last.index + last[0].length : 0);
}

/** Changes only what differs, and leaves the cursor there. */
export function changeText(editor: EditorView, text: string): void {
  const old = editor.state.doc.toString();
  const shorter = Math.min(old.length, text.length);
  let [from, tail] = [0, 0];
  while (from < shorter && old[from] === text[from]) from++;
  while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const anchor = text.length - tail;
  editor.dispatch({
    changes: { from, to: old.length - tail, insert: text.slice(from, anchor) },
    selection: { anchor },
    scrollIntoView: true,
  });
}

/** For another model. */
export function replaceText(editor: EditorView, text: string): void {
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text }, effects: toEquations(text) });
}

export function underline(editor: EditorView, ofCases: Problem[], traps: Problem[]): void {
  editor.dispatch(setDiagnostics(editor.state, diagnosticsOf(editor.state.doc.toString(), ofCases, traps)));
}

/** Chromium would keep the replaced text's colour as an inline style, which the page forbids. */
function typeOver({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || !data || view.state.selection.main.empty) return false;
  view.dispatch(
    insertBracket(view.state, data) ??
      view.state.update(view.state.replaceSelection(data), { userEvent: 'input.type' }),
  );
  return true;
}

/** It lives in a shadow root, where its styles need no inline sheet, which the page forbids. */
export function createEditor(host: HTMLElement, text: string, changed: (text: string) => void): EditorView {
  const root = host.attachShadow({ mode: 'open' });
  return new EditorView({
    doc: text,
    root,
    parent: root,
    scrollTo: toEquations(text),
    extensions: [
      lineNumbers(),
      drawSelection(),
      bracketMatching(),
      closeBrackets(),
      language,
      syntaxHighlighting(colors),
      autocompletion({ override: [completions], icons: false, defaultKeymap: false }),
      // Enter always starts a line, since a name such as v is the start of others. Ctrl+Enter stays the window's.
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        ...[
          ...completionKeymap.filter(({ key }) => key !== 'Enter'),
          ...closeBracketsKeymap,
          ...defaultKeymap,
          ...lintKeymap,
        ].filter(({ key }) => key !== 'Mod-Enter'),
      ]),
      look,
      EditorView.domEventHandlers({ beforeinput: typeOver }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Equations', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
    ],
  });
}

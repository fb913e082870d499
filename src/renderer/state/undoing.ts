// Ties the two documents to the window: its keys, its menu and the disk.
import { useEventListener } from '@vueuse/core';
import { watch } from 'vue';
import type { ViewName } from '../../contract/requests';
import { ask, plain } from './bridge';
import { designDocument } from './draft';
import { figureDocument } from './figure';
import { finishTyping, keepSoon } from './keeping';
import { PARTS, restoreDocuments } from './kept';
import { notify } from './notices';
import { session } from './session';
import { view } from './view';

const DOCUMENTS: Partial<Record<ViewName, Record<'undo' | 'redo', () => boolean>>> = {
  design: designDocument,
  compare: figureDocument,
};

/** The field with the focus, if it changes bit by bit. A zoom does too, wherever the focus is. */
function typingIn(): unknown {
  const field = document.activeElement;
  const isTyped = field?.shadowRoot ?? field?.matches('textarea, input:not([type=checkbox])');
  return isTyped ? field : document.querySelector('.panel canvas:hover');
}

/** A field in a menu or a dialog is no part of the document, and has the browser's own undo. */
const documentInSight = (): (typeof DOCUMENTS)[ViewName] =>
  document.activeElement?.matches(':is([popover], dialog) input') ? undefined : DOCUMENTS[view.value];

export function undoOrRedo(which: 'undo' | 'redo'): void {
  const open = documentInSight();
  if (!open) return void document.execCommand(which);
  finishTyping();
  if (!open[which]()) notify({ text: `There is nothing to ${which}.` });
}

function pressed(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !['z', 'y'].includes(key) || !documentInSight()) return;
  event.preventDefault();
  undoOrRedo(key === 'y' || event.shiftKey ? 'redo' : 'undo');
}

export function openDocuments(): void {
  restoreDocuments(plain(session.drafts));
  designDocument.typingIn = figureDocument.typingIn = typingIn;
  useEventListener('keydown', pressed, { capture: true });
  for (const [part, valueOf] of Object.entries<() => unknown>(PARTS))
    watch(valueOf, (value) => keepSoon(part, () => ask('keepDrafts', { [part]: value }), part.startsWith('recent')), {
      flush: 'sync',
    });
}

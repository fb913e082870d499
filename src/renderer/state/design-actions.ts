// Opening, saving and running the design. The main process checks it for each, however they were asked for.
import { shallowRef } from 'vue';
import type { Inspection } from '../../contract/drafts';
import type { Opened } from '../../contract/requests';
import { refuse } from '../../engine';
import { ask } from './bridge';
import { openFigure } from './comparison';
import { changeDraft, draft, edits } from './draft';
import { setBatches, setTable, startFrom } from './editing';
import { showExperiment } from './history';
import { changeModel } from './model';
import { announceSaved, notify } from './notices';

export async function startFromExperiment(id: number): Promise<void> {
  startFrom(await ask('design', id), `experiment ${id}`);
}

export function take(opened: Opened | null): void {
  if (!opened) return;
  if ('table' in opened) return setTable(opened.table);
  if ('model' in opened) return changeModel(opened.model, 'that of the file');
  if ('design' in opened) return startFrom(opened.design, 'the file');
  openFigure(opened.spec);
  notify({ text: `The figure was made again. ${opened.verdict}`, isError: opened.agrees === false });
}

export const openFile = async (kind: 'any' | 'table' | 'model'): Promise<void> => take(await ask('open', kind));
export const saveDraft = (): Promise<void> => announceSaved(ask('saveDesign', draft.value));

export async function pickBatches(): Promise<void> {
  const opened = await ask('open', 'table');
  if (!opened || !('table' in opened)) return take(opened);
  setBatches(
    typeof opened.table === 'string'
      ? opened.table
      : refuse('batches.file', 'the batches are in one file. Choose one.'),
  );
}

/** The state of the design's files when they were last read for the form. */
let shown: { edits: number; stamp: string } | undefined;

export async function inspectDraft(): Promise<Inspection> {
  const design = draft.value;
  shown = { edits: edits.value, stamp: await ask('stamp', { ...design, copies: undefined }) };
  return ask('inspect', design);
}

/** Has the form read a file again that has changed on the disk, and says whether one had. */
export async function noticeChangedFiles(): Promise<boolean> {
  const stamp = await ask('stamp', { ...draft.value, copies: undefined });
  if (shown?.edits !== edits.value || shown.stamp === stamp) return false;
  changeDraft({ ...draft.value });
  notify({ text: 'A file of the design has changed on the disk, and was read again.' });
  return true;
}

export const starting = shallowRef(false);

export async function runDraft(): Promise<void> {
  if (starting.value) return;
  starting.value = true;
  try {
    // What runs is what was shown.
    if (await noticeChangedFiles()) return;
    await showExperiment(await ask('run', draft.value));
  } finally {
    starting.value = false;
  }
}

// Opening, creating and importing databases.
import { existsSync } from 'node:fs';
import { dialog, type BrowserWindow } from 'electron';
import { messageOf, refuse } from '../../engine/errors';
import { plural } from '../../engine/text';
import { changeSettings } from '../settings';
import type { Workbench } from '../workbench';
import { openWorkbench, type Desk } from './desk';
import { DATABASES, pickToOpen, pickToSave } from './dialogs';

const pickExisting = (frame?: BrowserWindow): Promise<string | undefined> =>
  pickToOpen(frame, { title: 'Open a database', filters: DATABASES });

async function pickNew(frame?: BrowserWindow): Promise<string | undefined> {
  const path = await pickToSave(frame, 'experiments', 'db');
  return path && existsSync(path)
    ? refuse(path, 'this file exists, and a database is never replaced. Choose a new name, or open it.')
    : path;
}

/** Undefined if the user gives up. */
export async function openAtStart(first: string): Promise<Workbench | undefined> {
  for (let pick = async (): Promise<string | undefined> => first; ;) {
    try {
      const path = await pick();
      if (!path) return undefined;
      const workbench = openWorkbench(path);
      if (path !== first) changeSettings({ database: path });
      return workbench;
    } catch (error) {
      process.stderr.write(`${messageOf(error)}\n`);
      const buttons = ['Open another…', 'Create a new one…', 'Quit'];
      const { response } = await dialog.showMessageBox({
        type: 'error',
        title: 'Flockbench',
        message: 'The database cannot be opened',
        detail: messageOf(error),
        buttons,
        cancelId: 2,
      });
      if (response === 2) return undefined;
      pick = response ? pickNew : pickExisting;
    }
  }
}

export async function changeDatabase(desk: Desk, kind: 'existing' | 'new'): Promise<void> {
  const path = await (kind === 'new' ? pickNew : pickExisting)(desk.frame);
  if (path && (await desk.switchTo(path))) changeSettings({ database: path });
}

export async function importDatabase(desk: Desk): Promise<void> {
  const path = await pickToOpen(desk.frame, {
    title: 'Import the experiments of another database',
    filters: DATABASES,
  });
  if (!path) return;
  const merged = await desk.workbench.errand('merge', path);
  const fresh = merged.filter(({ isNew }) => isNew).length;
  const runs = merged.reduce((sum, { addedRuns }) => sum + addedRuns, 0);
  desk.tell('history', null);
  desk.tell('notice', {
    text: `Imported ${plural(fresh, 'experiment')} and ${plural(runs, 'run')}.${merged.length > fresh ? ` Already here: ${merged.length - fresh}.` : ''}`,
    isError: false,
  });
}

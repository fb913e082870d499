// Opening, creating and importing databases.
import { existsSync } from 'node:fs';
import { dialog, type BrowserWindow } from 'electron';
import { messageOf, plural, refuse } from '../../engine';
import { changeSettings } from '../system/settings';
import type { Workbench } from '../workbench';
import { DATABASES, pickToOpen, pickToSave } from './dialogs';
import { openWorkbench, type WindowSession } from './session';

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

export async function changeDatabase(session: WindowSession, kind: 'existing' | 'new'): Promise<void> {
  const path = await (kind === 'new' ? pickNew : pickExisting)(session.frame);
  if (path && (await session.switchTo(path))) changeSettings({ database: path });
}

export async function importDatabase(session: WindowSession): Promise<void> {
  const path = await pickToOpen(session.frame, {
    title: 'Import the experiments of another database',
    filters: DATABASES,
  });
  if (!path) return;
  const { experiments, newExperiments, newRuns } = await session.workbench.ask('merge', path);
  const known = experiments.length - newExperiments;
  session.tell('history', null);
  session.tell('notice', {
    text: `Imported ${plural(newExperiments, 'experiment')} and ${plural(newRuns, 'run')}.${known ? ` Already here: ${known}.` : ''}`,
    isError: false,
  });
}

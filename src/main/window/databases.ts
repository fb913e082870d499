// Opening, creating and importing databases.
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { mergeText } from '../../contract/experiments';
import { messageOf, refuse } from '../../engine';
import { changeSettings, defaultDatabase, isDefaultLost, readSettings } from '../system/settings';
import { harmless } from '../system/write';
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
export async function openAtStart(asked: string | undefined): Promise<Workbench | undefined> {
  const first = asked ?? defaultDatabase();
  const pickFirst = async (): Promise<string | undefined> =>
    asked === undefined && isDefaultLost()
      ? refuse(first, 'the database is no longer there. If it was moved, open it in its new place.')
      : first;
  for (let pick = pickFirst; ;) {
    try {
      const path = await pick();
      if (!path) return undefined;
      const workbench = openWorkbench(path);
      if (path !== first) changeSettings({ database: path });
      else if (asked === undefined && !readSettings().hasOpened) changeSettings({ hasOpened: true });
      return workbench;
    } catch (error) {
      process.stderr.write(`${harmless(messageOf(error))}\n`);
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
  const report = await session.workbench.ask('merge', path);
  session.tell('history', null);
  session.tell('notice', {
    text: [`Imported ${mergeText(report)}`, ...report.damaged, ...report.leftOut].join(' '),
    isError: report.damaged.length > 0,
  });
}

export async function saveCopy(session: WindowSession): Promise<void> {
  const path = await pickToSave(session.frame, `${parse(session.workbench.path).name} copy`, 'db');
  if (!path) return;
  await session.workbench.ask('backUp', path);
  session.tell('notice', { text: `Saved ${path}`, isError: false });
}

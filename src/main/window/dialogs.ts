// The only source of paths: what the user picks.
import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter, type OpenDialogOptions } from 'electron';
import { refuse } from '../../engine';
import { suggestedName } from '../system/write';

export const DATABASES: FileFilter[] = [
  { name: 'Flockbench databases', extensions: ['db', 'sqlite'] },
  { name: 'All files', extensions: ['*'] },
];

let latestFolder: string | undefined;

/** None if the user cancels. */
export async function pickSeveral(frame: BrowserWindow | undefined, options: OpenDialogOptions): Promise<string[]> {
  const all: OpenDialogOptions = { properties: ['openFile'], defaultPath: latestFolder, ...options };
  const { canceled, filePaths } = await (frame ? dialog.showOpenDialog(frame, all) : dialog.showOpenDialog(all));
  if (canceled || !filePaths[0]) return [];
  latestFolder = dirname(filePaths[0]);
  return filePaths;
}

export async function pickToOpen(
  frame: BrowserWindow | undefined,
  options: OpenDialogOptions,
): Promise<string | undefined> {
  return (await pickSeveral(frame, options)).at(0);
}

export async function pickToSave(
  frame: BrowserWindow | undefined,
  name: string,
  extension: string,
): Promise<string | undefined> {
  const options = {
    defaultPath: join(latestFolder ?? app.getPath('documents'), suggestedName(name, extension)),
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['createDirectory' as const, 'showOverwriteConfirmation' as const],
  };
  const { canceled, filePath } = await (frame ? dialog.showSaveDialog(frame, options) : dialog.showSaveDialog(options));
  if (canceled || !filePath) return undefined;
  latestFolder = dirname(filePath);
  if (extname(filePath).toLowerCase() === `.${extension}`) return filePath;
  // Linux's dialog adds no ending, and so has not asked about the file that has one.
  const path = `${filePath}.${extension}`;
  return existsSync(path) ? refuse(path, 'this file exists. Choose it by its whole name to replace it.') : path;
}

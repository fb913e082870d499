import { Menu, app, nativeTheme, type MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../../contract/requests';
import { VERSION } from '../system/product';
import { changeSettings } from '../system/settings';
import { changeDatabase, importDatabase, saveCopy } from './databases';
import type { WindowSession } from './session';

const SEPARATOR = { type: 'separator' } as const;

export function installMenu(session: WindowSession): void {
  const command = (id: MenuCommand, label: string, key: string): MenuItemConstructorOptions => ({
    id,
    label,
    accelerator: `CmdOrCtrl+${key}`,
    click: () => session.tell('command', id),
  });
  const action = (id: string, label: string, work: () => unknown): MenuItemConstructorOptions => ({
    id,
    label,
    click: () => session.attempt(work),
  });
  const theme = (name: typeof nativeTheme.themeSource, label: string): MenuItemConstructorOptions => ({
    ...action(`theme-${name}`, label, () => changeSettings({ theme: (nativeTheme.themeSource = name) })),
    type: 'radio',
    checked: nativeTheme.themeSource === name,
  });
  const isMac = process.platform === 'darwin';
  app.setAboutPanelOptions({ applicationName: 'Flockbench', applicationVersion: VERSION, copyright: 'MIT licence' });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: [
          command('new', 'New Design', 'N'),
          command('open', 'Open Experiment or Data…', 'O'),
          command('save', 'Save Design or Figure…', 'S'),
          command('run', 'Run Design', 'Enter'),
          SEPARATOR,
          action('new-database', 'New Database…', () => changeDatabase(session, 'new')),
          action('open-database', 'Open Database…', () => changeDatabase(session, 'existing')),
          action('copy-database', 'Save a Copy of the Database…', () => saveCopy(session)),
          action('import-database', 'Import Database…', () => importDatabase(session)),
          SEPARATOR,
          isMac ? { role: 'close' } : { role: 'quit', accelerator: 'Ctrl+Q' },
        ],
      },
      {
        label: '&Edit',
        submenu: [
          // The page takes these keys itself, before a field's own undo could.
          { ...command('undo', 'Undo', 'Z'), registerAccelerator: false },
          { ...command('redo', 'Redo', 'Shift+Z'), registerAccelerator: false },
          SEPARATOR,
          ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
        ],
      },
      {
        label: '&View',
        submenu: [
          command('design', 'Design', '1'),
          command('history', 'History', '2'),
          command('compare', 'Compare', '3'),
          command('watch', 'Watch', '4'),
          command('paper', 'Paper', '5'),
          command('find', 'Search the History', 'F'),
          SEPARATOR,
          {
            label: 'Theme',
            submenu: [theme('system', 'Follow the System'), theme('light', 'Light'), theme('dark', 'Dark')],
          },
          { role: 'zoomIn' },
          { role: 'zoomOut' },
          { role: 'resetZoom' },
          { role: 'togglefullscreen' },
        ],
      },
      isMac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }] },
    ]),
  );
}

import { BrowserWindow, nativeTheme, screen } from 'electron';
import { builtFile } from '../system/product';
import { changeSettings, readSettings, type Settings } from '../system/settings';
import { ORIGIN } from './page';

const RELOAD_MILLISECONDS = 300;

/** Where the window last was, unless that screen is gone. */
function placeOf({ bounds }: Settings): object {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const inSight =
    bounds &&
    screen
      .getAllDisplays()
      .some(
        ({ workArea: area }) =>
          bounds.x < area.x + area.width - 50 &&
          bounds.x + bounds.width > area.x + 50 &&
          bounds.y >= area.y - 50 &&
          bounds.y < area.y + area.height - 50,
      );
  return inSight ? bounds : { width: Math.min(1440, width), height: Math.min(900, height) };
}

export function createFrame(): BrowserWindow {
  const settings = readSettings();
  const frame = new BrowserWindow({
    ...placeOf(settings),
    minWidth: 1024,
    minHeight: 600,
    title: 'Flockbench',
    icon: builtFile('../resources/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15181d' : '#f4f5f7',
    webPreferences: {
      preload: builtFile('preload/index.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (settings.maximized) frame.maximize();
  frame.on('close', () => {
    try {
      changeSettings({ bounds: frame.getNormalBounds(), maximized: frame.isMaximized() });
    } catch {
      // A full disk must not keep the window open.
    }
  });

  const { webContents } = frame;
  const load = (): void => void (frame.isDestroyed() || frame.loadURL(`${ORIGIN}index.html`).catch(() => {}));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  // The runs belong to this process, and go on.
  webContents.on('render-process-gone', () => setTimeout(load, RELOAD_MILLISECONDS));
  load();
  return frame;
}

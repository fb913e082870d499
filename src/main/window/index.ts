// The desktop program's start and end.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app, nativeTheme } from 'electron';
import { builtFile, dataFolder } from '../system/product';
import { readSettings } from '../system/settings';
import { openAtStart } from './databases';
import { createFrame } from './frame';
import { installMenu } from './menu';
import { answerMessages } from './messages';
import { registerScheme, servePage } from './page';
import { WindowSession } from './session';

const args = process.argv.slice(1).filter((arg) => arg !== '--no-sandbox');
const { values, positionals } = parseArgs({ args, options: { db: { type: 'string' } }, strict: false });
const asked = typeof values.db === 'string' ? resolve(values.db) : undefined;

// The packaged program is the command line too. Elsewhere the launcher tells the two apart.
if (app.isPackaged && (positionals.length || values.help || values.version)) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  process.exit(spawnSync(process.execPath, [builtFile('main/cli.js'), ...args], { stdio: 'inherit', env }).status ?? 1);
}

app.setPath('userData', dataFolder());
registerScheme();

async function start(): Promise<void> {
  await app.whenReady();
  nativeTheme.themeSource = readSettings().theme ?? 'system';
  const workbench = await openAtStart(asked);
  if (!workbench) return app.exit(1);
  servePage();
  const session = new WindowSession(workbench, createFrame());
  answerMessages(session);
  installMenu(session);

  app.on('second-instance', (_event, _argv, _folder, data) => {
    if (session.frame.isMinimized()) session.frame.restore();
    session.frame.focus();
    const { database } = data as { database?: string };
    if (database) session.attempt(() => session.switchTo(database));
  });
  app.on('window-all-closed', () => app.quit());
  // Runs under way stop, and what is done is kept.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void session.close().finally(() => app.exit(0));
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.quit());
}

if (app.requestSingleInstanceLock({ database: asked })) void start();
else app.exit(0);

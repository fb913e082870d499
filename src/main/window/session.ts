// The window and the workbench behind it: keeps the one told of the other.
import { setTimeout as sleep } from 'node:timers/promises';
import { dialog, type BrowserWindow } from 'electron';
import type { Events } from '../../contract/requests';
import { messageOf } from '../../engine';
import { changeSettings, readSettings } from '../system/settings';
import { Workbench } from '../workbench';

const TICK_MILLISECONDS = 250;
const PATIENCE_MILLISECONDS = 3000;

export function openWorkbench(path: string): Workbench {
  return new Workbench(path, { workers: readSettings().workers, interactive: true });
}

export class WindowSession {
  private timer?: NodeJS.Timeout;
  private unfinished: number[] = [];
  settled = (): void => {};

  constructor(
    public workbench: Workbench,
    readonly frame: BrowserWindow,
  ) {
    this.watch();
    let isSettled = false;
    frame.on('close', (event) => {
      if (isSettled) return;
      event.preventDefault();
      void this.settle().then(() => {
        isSettled = true;
        if (!frame.isDestroyed()) frame.close();
      });
    });
  }

  /** Lets the page keep what is being typed. One that hangs is not waited for long. */
  private settle(): Promise<unknown> {
    const answered = new Promise<void>((resolve) => (this.settled = resolve));
    this.tell('closing', null);
    return Promise.race([answered, sleep(PATIENCE_MILLISECONDS)]);
  }

  /** They are offered once. */
  takeUnfinished(): number[] {
    return this.unfinished.splice(0);
  }

  tell<K extends keyof Events>(name: K, payload: Events[K]): void {
    if (!this.frame.isDestroyed() && !this.frame.webContents.isCrashed())
      this.frame.webContents.send(`tell:${name}`, payload);
  }

  /** For work that nobody awaits: a failure becomes a notice. */
  attempt(work: () => unknown): void {
    Promise.resolve()
      .then(work)
      .catch((error: unknown) => this.tell('notice', { text: messageOf(error), isError: true }));
  }

  private watch(): void {
    const { workbench } = this;
    const { unfinished } = readSettings();
    this.unfinished = unfinished?.database === workbench.path ? unfinished.ids : [];
    let noted = '';
    // Noted as the queue changes, since a program that is killed can note nothing.
    const note = (ids: number[]): void => {
      noted = ids.join();
      this.attempt(() => changeSettings({ unfinished: { database: workbench.path, ids } }));
    };
    if (this.unfinished.length) note([]);
    workbench.on('change', () => {
      const ids = workbench.progress.flatMap(({ id, status }) => (status === 'pausing' ? [] : id));
      if (ids.join() !== noted) note(ids);
      this.tell('queue', workbench.progress);
      this.tell('history', null);
    });
    let [ticks, { obstacle }] = [0, workbench];
    workbench.history.hasChanged();
    this.timer = setInterval(() => {
      if (workbench.progress.length) this.tell('queue', workbench.progress);
      if (++ticks % 3) return;
      if (obstacle !== (obstacle = workbench.obstacle) && obstacle)
        this.tell('notice', { text: obstacle, isError: true });
      try {
        if (workbench.history.hasChanged()) this.tell('history', null);
      } catch {
        // The next request meets the same fault, and words it.
      }
    }, TICK_MILLISECONDS);
  }

  /** Returns whether it did. The open database stays open if the other cannot be. */
  async switchTo(path: string): Promise<boolean> {
    if (path === this.workbench.path) return true;
    if (this.workbench.progress.length) {
      const question = {
        message: 'Stop the runs under way?',
        detail: 'What is done is kept, and they can be resumed when this database is open again.',
        buttons: ['Stop and switch', 'Cancel'],
        cancelId: 1,
      };
      if ((await dialog.showMessageBox(this.frame, question)).response) return false;
    }
    const next = openWorkbench(path);
    await this.settle();
    await this.close();
    this.workbench = next;
    this.watch();
    this.frame.webContents.reload();
    return true;
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    this.workbench.removeAllListeners();
    return this.workbench.close();
  }
}

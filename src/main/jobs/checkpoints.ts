import { setTimeout as sleep } from 'node:timers/promises';

const LOG_BYTES = 28e6;

/** The queries' threads may all be taken by long exports, and runs must not wait for those. */
const PATIENCE_MILLISECONDS = 1000;

/** Holds commits back during a checkpoint on another thread, so that the log can start again after it. */
export class Checkpoints {
  private bytes = 0;
  private done: Promise<unknown> = Promise.resolve();

  constructor(private readonly checkpoint: () => Promise<unknown>) {}

  /** Await it before committing this many bytes. */
  async admit(bytes: number): Promise<void> {
    if (this.bytes > LOG_BYTES) {
      this.bytes = 0;
      // A fault of the disk is met, and reported, by the commit itself.
      this.done = Promise.race([this.checkpoint().catch(() => {}), sleep(PATIENCE_MILLISECONDS, 0, { ref: false })]);
    }
    this.bytes += bytes;
    await this.done;
  }
}

import { Piscina } from 'piscina';
import { createMemory } from '../../engine/run/machine';
import { builtFile } from '../product';
import type { StoredCase } from '../records';
import type { ResultOf, TaskOf, Tasks } from './tasks';

const ATTEMPTS = 3;

/** Workers that simulate. A task whose worker dies is done again on its replacement. */
export class Pool {
  private piscina: Piscina;
  private teamMemory?: WebAssembly.Memory;
  private ticket = 0;
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly reading = new Set<Promise<unknown>>();

  constructor(readonly size: number) {
    this.piscina = this.spawn();
  }

  private spawn(): Piscina {
    // A small young generation keeps a worker's footprint low while it reads a million rows.
    const piscina = new Piscina({
      filename: builtFile('main/worker.js'),
      minThreads: this.size,
      maxThreads: this.size,
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    // A worker that dies between tasks is replaced, and nothing is lost.
    return piscina.on('error', () => {});
  }

  get threads(): Piscina['threads'] {
    return this.piscina.threads;
  }

  get closed(): boolean {
    return this.stop[0] !== 0;
  }

  private async retrying<T>(attempt: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      if (this.closed) throw new Error('The workers were stopped.');
      try {
        return await attempt();
      } catch (error) {
        if (tries === ATTEMPTS) throw error;
      }
    }
  }

  private run<K extends keyof Tasks>(name: K, task: TaskOf<K>): Promise<ResultOf<K>> {
    return this.retrying(() => this.piscina.run(task, { name }));
  }

  /** `asTeam` puts every worker on the one task. Teams share one memory, so await each before the next. */
  simulate<K extends 'slice' | 'reference'>(name: K, task: TaskOf<K>, asTeam: boolean): Promise<ResultOf<K>> {
    if (!asTeam) return this.run(name, task);
    return this.retrying(async () => {
      const team = { memory: (this.teamMemory ??= createMemory()), threads: this.size, ticket: ++this.ticket };
      try {
        // The leader is queued first, so no helper can be left waiting for it.
        const [result] = await Promise.all(
          Array.from({ length: this.size }, (_, thread) =>
            this.piscina.run({ ...task, team: { ...team, thread } }, { name }),
          ),
        );
        return result;
      } catch (error) {
        // The others may wait for ever on what the dead one had claimed.
        await this.replaceWorkers();
        throw error;
      }
    });
  }

  /** `slices`, all of the case's series in order, are given away. Without them it is read from the store. */
  async summarise(path: string, stored: StoredCase, slices?: Float64Array[]): Promise<ResultOf<'summary'>> {
    if (slices) {
      const transferList = slices.map(({ buffer }) => buffer as ArrayBuffer);
      // If the worker dies they are lost with it, but the store has them too.
      return this.piscina
        .run({ stored, slices }, { name: 'heldSummary', transferList })
        .catch(() => this.summarise(path, stored));
    }
    const result = this.run('summary', { path, stored, stop: this.stop });
    this.reading.add(result);
    return result.finally(() => this.reading.delete(result));
  }

  private async replaceWorkers(): Promise<void> {
    if (this.closed) return;
    const old = this.piscina;
    this.piscina = this.spawn();
    this.teamMemory = undefined;
    await old.destroy();
  }

  /** Stops everything at once, even inside a run. Aborting single tasks is not reliable in piscina. */
  async close(): Promise<void> {
    Atomics.store(this.stop, 0, 1);
    // A worker that is inside SQLite gets a moment to leave it.
    if (this.reading.size)
      await Promise.race([Promise.allSettled(this.reading), new Promise((resolve) => setTimeout(resolve, 400))]);
    await this.piscina.destroy();
  }
}

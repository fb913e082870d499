import { Piscina } from 'piscina';
import { valueOf, type Outcome } from '../../engine/errors';
import { builtFile } from '../product';
import type { ErrandTask, Errands } from './errand-worker';

export type ErrandName = keyof Errands;
export type ErrandArguments<K extends ErrandName> = Errands[K] extends (db: never, ...rest: infer A) => unknown
  ? A
  : never;
export type ErrandResult<K extends ErrandName> = Awaited<ReturnType<Errands[K]>>;

interface ErrandThreads {
  /** Kept warm, so that the first answer is quick. */
  least: number;
  most: number;
}

/** Apart from the workers that simulate, so that browsing never waits behind a run. */
export class ErrandPool {
  private readonly piscina: Piscina<ErrandTask, Outcome<unknown>>;

  constructor(
    private readonly database: string,
    { least, most }: ErrandThreads,
  ) {
    this.piscina = new Piscina({
      filename: builtFile('main/errands.js'),
      minThreads: least,
      maxThreads: most,
      idleTimeout: 60_000,
      resourceLimits: { maxYoungGenerationSizeMb: 16 },
    });
    // A worker that dies is replaced, and its errand's caller hears of it.
    this.piscina.on('error', () => {});
  }

  async run<K extends ErrandName>(name: K, ...args: ErrandArguments<K>): Promise<ErrandResult<K>> {
    return valueOf(await this.piscina.run({ database: this.database, name, args })) as ErrandResult<K>;
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}

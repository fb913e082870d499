import type { Piscina } from 'piscina';
import { valueOf, type Reply } from '../../engine';
import { currentFit, threadLimits } from '../system/address-space';
import { loadPiscina } from '../system/piscina';
import { builtFile } from '../system/product';
import type { Queries, QueryTask } from './queries/worker';

export type QueryName = keyof Queries;
export type QueryArguments<K extends QueryName> = Queries[K] extends (db: never, ...rest: infer A) => unknown
  ? A
  : never;
export type QueryResult<K extends QueryName> = Awaited<ReturnType<Queries[K]>>;

interface QueryThreads {
  /** Kept warm, so that the first answer is quick. */
  least: number;
  most: number;
}

/** Apart from the workers that simulate, so that browsing never waits behind a run. */
export class QueryPool {
  private readonly piscina: Piscina<QueryTask, Reply<unknown>>;

  constructor(
    private readonly database: string,
    { least, most }: QueryThreads,
  ) {
    this.piscina = new (loadPiscina().Piscina)({
      filename: builtFile('main/queries.js'),
      minThreads: least,
      maxThreads: currentFit() ? 1 : most,
      idleTimeout: 60_000,
      resourceLimits: { maxYoungGenerationSizeMb: 16, ...threadLimits() },
    });
    // A worker that dies is replaced, and its query's caller hears of it.
    this.piscina.on('error', () => {});
  }

  async run<K extends QueryName>(name: K, ...args: QueryArguments<K>): Promise<QueryResult<K>> {
    return valueOf(await this.piscina.run({ database: this.database, name, args })) as QueryResult<K>;
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}

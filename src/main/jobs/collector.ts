// Keeps a case's runs as they arrive, so that its summary needs no reading back from the store.
import { runsOf, valuesOf, type Parameters } from '../../engine';
import type { RunBlock } from '../store/runs';
import { closeScratch, openScratch, type Scratch, type ScratchBlock } from '../store/scratch';
import type { Pool } from './pool';

/** In bytes. A larger case goes to a scratch file, from which every worker takes some of the quantiles. */
export const LARGEST_HELD = 32e6;

/** The size of the case's scratch file, or 0 if it needs none. */
export function scratchBytes(parameters: Parameters): number {
  const bytes = runsOf(parameters) * valuesOf(parameters) * 8;
  return bytes > LARGEST_HELD ? bytes : 0;
}

export class Collector {
  private held: RunBlock[] = [];
  private readonly blocks: ScratchBlock[] = [];
  private file?: Scratch;

  constructor(
    private readonly database: string,
    private readonly parameters: Parameters,
  ) {}

  /** Where the workers write each slice, if the case is large. */
  scratch(): Scratch | undefined {
    if (!scratchBytes(this.parameters)) return undefined;
    return (this.file ??= openScratch(this.database, valuesOf(this.parameters)));
  }

  add(block: RunBlock): void {
    if (this.file) this.blocks.push({ from: block.first - 1, count: block.count });
    else this.held.push(block);
  }

  /** Once every run has been added. Undefined if they were lost with a worker. */
  async statistics(pool: Pool): Promise<Float64Array | undefined> {
    if (!this.file) {
      const slices = this.held.sort((a, b) => a.first - b.first).map(({ series }) => series);
      this.held = [];
      return pool.summariseHeld(this.parameters, slices);
    }
    const statistics = await pool.summariseScratch(this.file, this.blocks);
    this.close();
    return statistics;
  }

  /** Only when no worker can still use the file, since its number may be given to another. */
  close(): void {
    if (this.file) closeScratch(this.file);
    this.file = undefined;
  }
}

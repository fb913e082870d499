// Random lists of particles, in the machine's memory. Particle i of replicate g is number g·N + i.
import type { Machine, System } from '../machine/machine';
import type { Dynamics } from './dynamics';

interface Code {
  allocateDraws(): number;
  beginDraws(seed: number, first: number, count: number): void;
  everyoneAt(replicate: number): number;
  shuffleDecks(replicates: number, count: number, every: number): void;
  drawWaves(replicates: number, out: number, waves: number, size: number): void;
  drawEach(replicate: number, out: number, size: number): void;
  sortIntoLevels(list: number, count: number, size: number, sorted: number, ends: number, scratch: number): number;
}

/** With this many replicates, their k-th batches alone fill the lanes. */
const ENOUGH_REPLICATES = 8;

export class Draws {
  /** Each replicate's particles, in the order that the draws so far have left them. */
  readonly decks: number;
  /** How many replicates are under way. */
  replicates = 0;
  private readonly wasm: Code;

  constructor(
    private readonly machine: Machine,
    private readonly system: System,
  ) {
    this.wasm = machine.code<Code>();
    this.decks = this.wasm.allocateDraws() >>> 0;
  }

  /** Room for this many particles' numbers. */
  list(length: number): number {
    return this.machine.allocate(4 * length);
  }

  begin(seed: number, first: number, replicates: number): void {
    this.replicates = replicates;
    this.wasm.beginDraws(seed, first, replicates);
  }

  /** One replicate's particles, in order. */
  everyone(replicate: number): number {
    return this.wasm.everyoneAt(replicate) >>> 0;
  }

  /** Fisher–Yates on `count` places of every deck: the last of each `every` gets any card from there on. */
  shuffle(count: number, every: number): void {
    this.wasm.shuffleDecks(this.replicates, count, every);
  }

  /** Draws batches with replacement. Wave k holds the k-th batch of every replicate. */
  waves(list: number, waves: number, size: number): void {
    this.wasm.drawWaves(this.replicates, list, waves, size);
  }

  /** Draws `size` distinct particles for each particle of one replicate. */
  forEachParticle(replicate: number, list: number, size: number): void {
    this.wasm.drawEach(replicate, list, size);
  }

  /** Gives a way to advance up to `most` waves in turn, which reorders only the batches that commute. */
  sequencer(most: number, size: number): (dynamics: Dynamics, list: number, waves: number) => void {
    const { particles, replicates: group } = this.system;
    const batches = most * group;
    const [sorted, endsAt, scratch] = [batches * size, batches + 2, group * particles + batches].map((length) =>
      this.list(length),
    );
    const ends = this.machine.integers(endsAt, batches + 2);
    return (dynamics, list, waves) => {
      if (this.replicates >= ENOUGH_REPLICATES) return dynamics.advanceBatches(list, this.replicates, size, waves);
      const levels = this.wasm.sortIntoLevels(list, waves * this.replicates, size, sorted, endsAt, scratch);
      for (let level = 0, from = 0; level < levels; from = ends[level++])
        dynamics.advanceBatches(sorted + 4 * from * size, ends[level] - from, size, 1);
    };
  }
}

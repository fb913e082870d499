// Random lists of particles, in the machine's memory. Particle i of replicate g is number g·N + i.
import type { VectorCode } from '../generated/code';
import type { Machine, System } from '../machine/machine';
import type { Dynamics } from './dynamics';

/** With this many replicates, their k-th batches alone fill the lanes. */
const ENOUGH_REPLICATES = 8;

export class Draws {
  /** Each replicate's particles, in the order that the draws so far have left them. */
  readonly decks: number;
  /** How many replicates are under way, and the number of the first. */
  replicates = 0;
  first = 1;
  private readonly wasm: VectorCode;

  constructor(
    private readonly machine: Machine,
    private readonly system: System,
  ) {
    this.wasm = machine.code;
    this.decks = this.wasm.allocateDraws() >>> 0;
  }

  /** Room for this many particles' numbers. */
  list(length: number): number {
    return this.machine.allocate(4 * length);
  }

  /** Such room, to be written from here. */
  integers(length: number): Int32Array {
    return this.machine.integers(this.list(length), length);
  }

  begin(seed: number, first: number, replicates: number): void {
    this.replicates = replicates;
    this.first = first;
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

  /** Draws the seats of a tournament into the decks, and the order of its rounds into `rounds`. */
  epoch(rounds: number): void {
    this.wasm.drawEpoch(this.replicates, rounds);
  }

  /** Writes the pairs of the epoch's k-th round. */
  round(rounds: number, k: number, list: number): void {
    this.wasm.matchRound(this.replicates, rounds, k, list);
  }

  /** Gives a way to sort the decks by keys that are laid out as the states are. Ties go by index. */
  sorter(): (keys: number) => void {
    const scratch = this.machine.allocate(32 * this.system.particles);
    return (keys) => this.wasm.sortDecks(this.replicates, keys, scratch);
  }

  /** Gives a way to advance up to `most` batches in turn, which reorders only those that commute. */
  leveller(most: number, size: number): (dynamics: Dynamics, list: number, count: number) => void {
    const { particles, replicates: group } = this.system;
    const [sorted, ends, scratch] = [
      this.list(most * size),
      this.integers(most + 2),
      this.list(group * particles + most),
    ];
    return (dynamics, list, count) => {
      const levels = this.wasm.sortIntoLevels(list, count, size, sorted, ends.byteOffset, scratch);
      for (let level = 0, from = 0; level < levels; from = ends[level++])
        dynamics.advanceBatches(sorted + 4 * from * size, ends[level] - from, size, 1);
    };
  }

  /** The same for up to `most` waves, each with one batch of every replicate. */
  sequencer(most: number, size: number): (dynamics: Dynamics, list: number, waves: number) => void {
    const advanceInLevels = this.leveller(most * this.system.replicates, size);
    return (dynamics, list, waves) => {
      if (this.replicates >= ENOUGH_REPLICATES) dynamics.advanceBatches(list, this.replicates, size, waves);
      else advanceInLevels(dynamics, list, waves * this.replicates);
    };
  }
}

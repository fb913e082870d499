/**
 * The seam between methods and physics. A method draws lists of particles and hands them over, and the
 * dynamics advances them by one period. A list is the address of 32-bit numbers of particles.
 */
export interface Dynamics {
  /** The particles of replicate `g` as one batch. */
  advanceAll(g: number): void;
  /** `waves` times in turn, the next `count` batches of `size`. No two of a wave share a particle. */
  advanceBatches(list: number, count: number, size: number, waves: number): void;
  /** The particles of replicate `g` together, each feeling its own p − 1 of `partners`. */
  advanceOnGraph(g: number, partners: number): void;
  /** Where the case has `batchBy`: writes its value for each particle in period k, and returns where. */
  keys?(period: number): number;
}

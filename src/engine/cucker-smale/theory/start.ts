/** What the theory needs of the initial states. */
export interface Start {
  /** The mean over the initial states. */
  ssdV: number;
  /** Of the first initial state. */
  diameterX: number;
  diameterV: number;
}

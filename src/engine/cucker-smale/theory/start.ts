/** What the theory needs of the initial states. */
export interface Start {
  /** The mean over the initial states. */
  ssdV: number;
  /** Of the first initial state. */
  meanSpeed: number;
  diameterX: number;
  diameterV: number;
}

/** Whether ΣV = 0, as the paper assumes, so nearly that no figure could show the rest. */
export function isCentred({ meanSpeed, ssdV }: Pick<Start, 'meanSpeed' | 'ssdV'>): boolean {
  return !(meanSpeed * meanSpeed > 1e-6 * ssdV);
}

/**
 * Names the draws, orders of summation and roundings by which a run gets its bits. It is stored with each
 * experiment and reaches the engine with each case. A change to any of them raises it, and keeps the old
 * code for the old numbers.
 */
export const STREAM_VERSION = 2;

/**
 * Stream 2 has the bits of stream 1 wherever those were right. It guards the exact reference, bounds the
 * tables of polynomials, and gives both ends of a pair the same zero.
 */
export function isGuarded(stream: number): boolean {
  return stream >= 2;
}

export function knowsStream(stream: number): boolean {
  return Number.isInteger(stream) && stream >= 1 && stream <= STREAM_VERSION;
}

/**
 * Names the draws, orders of summation and roundings by which a run gets its bits. It is stored with each
 * experiment and reaches the engine with each case. A change to any of them raises it, and keeps the old
 * code for the old numbers.
 */
export const STREAM_VERSION = 1;

export function knowsStream(stream: number): boolean {
  return Number.isInteger(stream) && stream >= 1 && stream <= STREAM_VERSION;
}

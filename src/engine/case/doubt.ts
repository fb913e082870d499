// Where an `exact` reference falls short of its tolerance.
import { rounded } from '../base/text';

export interface ReferenceDoubt {
  /** How far two solutions were apart, as a share of a field's size. Infinity if there was no second to compare. */
  gap?: number;
  /** The start of the period that it could not finish. Errors are empty after it. */
  gaveUpAt?: number;
}

/** The worst of several runs'. */
export function worstDoubt(doubts: (ReferenceDoubt | undefined)[]): ReferenceDoubt | undefined {
  const gaps = doubts.flatMap((doubt) => doubt?.gap ?? []);
  const ends = doubts.flatMap((doubt) => doubt?.gaveUpAt ?? []);
  if (!gaps.length && !ends.length) return undefined;
  return {
    ...(gaps.length > 0 && { gap: gaps.reduce((a, b) => Math.max(a, b)) }),
    ...(ends.length > 0 && { gaveUpAt: ends.reduce((a, b) => Math.min(a, b)) }),
  };
}

function gapText(gap: number): string {
  if (gap === Infinity)
    return 'The exact reference could not be checked, and may be far out: the equations have features too fine to follow. Compare with reference "same" and a small dt.';
  return `The exact reference is sure only to about ${rounded(gap, 1)}, not 1e-10: two solutions with different steps came that far apart, as chaos or many jumps make them. Errors near that size mean nothing.`;
}

export function doubtText({ gap, gaveUpAt }: ReferenceDoubt): string {
  const end =
    gaveUpAt !== undefined &&
    `The exact reference gave up after t = ${rounded(gaveUpAt, 12)}, so errors are empty from there. The equations are too stiff for it, or slide along a jump. Use reference "same".`;
  return [end, gap !== undefined && gapText(gap)].filter(Boolean).join(' ');
}

// The paper's study.
import type { FigureSpec } from '../figures/spec';

/** The id of each of a study's experiments, by its part. */
export type Study = Record<string, number>;

export interface PaperFigure {
  number: number;
  caption: string;
  spec: FigureSpec;
}

export const VERDICTS = { holds: 'Holds', fails: 'Fails', inconclusive: 'Inconclusive' };

export type ClaimVerdict = keyof typeof VERDICTS;

export interface Claim {
  claim: string;
  measured: string;
  expected: string;
  /** Whether the verdict is `holds`. */
  holds: boolean;
  verdict: ClaimVerdict;
}

/** As in "8 hold, 1 fails". */
export function tallyOf(claims: Claim[]): string {
  const words = {
    holds: ['holds', 'hold'],
    fails: ['fails', 'fail'],
    inconclusive: ['is inconclusive', 'are inconclusive'],
  };
  return Object.entries(words)
    .flatMap(([verdict, [one, more]]) => {
      const { length } = claims.filter((claim) => claim.verdict === verdict);
      return length ? `${length} ${length === 1 ? one : more}` : [];
    })
    .join(', ');
}

export interface StudyEntry {
  id: number;
  parts: Study;
  /** Its setting. */
  title: string;
  createdAt: string;
  /** How many of its experiments are deleted or damaged. */
  lost: number;
}

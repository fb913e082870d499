// The paper's study.
import type { FigureSpec } from '../figures/spec';

/** The id of each of a study's experiments, by its part. */
export type Study = Record<string, number>;

export interface PaperFigure {
  number: number;
  caption: string;
  spec: FigureSpec;
}

export interface Claim {
  claim: string;
  measured: string;
  expected: string;
  holds: boolean;
}

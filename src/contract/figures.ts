import type { FigureSpec } from '../figures/spec';

export const FORMATS = ['pdf', 'svg', 'png', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

export interface SavedFigure {
  id: number;
  name: string;
  spec: FigureSpec;
  /** Its description then has no panels. */
  isDamaged?: boolean;
}

/** A figure made again from its exported file. */
export interface Reproduction {
  /** Of the new experiments. */
  spec: FigureSpec;
  /** Undefined if the file recorded no numbers. */
  agrees?: boolean;
  verdict: string;
}

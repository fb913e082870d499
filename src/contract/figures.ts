import type { FigureSpec } from '../figures/spec';

export const FORMATS = ['pdf', 'svg', 'png', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

export interface SavedFigure {
  id: number;
  name: string;
  spec: FigureSpec;
}

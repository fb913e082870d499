import { count, refuse } from '../../../engine';
import type { Figure } from '../../../figures/marks/figure';
import { pointsOf } from '../../../figures/marks/page';
import { VERSION } from '../../system/product';

/** A figure on its way to a file. */
export interface Page {
  figure: Figure;
  dpi: number;
  /** JSON, with the experiments' designs. */
  metadata: string;
}

export const CREATOR = `Flockbench ${VERSION}`;

const MOST_PIXELS = 1.2e8;

/** Returns the size of its PNG. */
export function checkPixels(figure: Figure, dpi: number): { width: number; height: number } {
  const page = pointsOf(figure);
  const [width, height] = [page.width, page.height].map((points) => Math.round((points * dpi) / 72));
  if (width * height > MOST_PIXELS)
    refuse(
      'dpi',
      `${dpi} makes ${count(width * height)} pixels, and the limit is ${count(MOST_PIXELS)}. Lower dpi or the size, or export PDF.`,
    );
  return { width, height };
}

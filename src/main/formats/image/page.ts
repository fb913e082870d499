import type { Figure } from '../../../figures/marks/figure';
import { VERSION } from '../../system/product';

/** A figure on its way to a file. */
export interface Page {
  figure: Figure;
  dpi: number;
  /** JSON, with the experiments' designs. */
  metadata: string;
}

export const CREATOR = `Flockbench ${VERSION}`;

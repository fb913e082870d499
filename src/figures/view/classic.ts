// Figures from before there were views.
import { valueAt, type Tree } from '../../engine';

/** Their view: the first two numbers of 5,000 particles. */
export const CLASSIC = 'classic';

/** A recipe or a saved figure, with that view for the snapshots that name none. */
export function asRecorded<Written extends object>(written: Written): Written {
  const panels = valueAt(written, 'panels');
  const isOld = (panel: unknown): panel is Tree => valueAt(panel, 'kind') === 'snapshots' && !valueAt(panel, 'view');
  if (!Array.isArray(panels)) return written;
  return { ...written, panels: panels.map((panel: unknown) => (isOld(panel) ? { ...panel, view: CLASSIC } : panel)) };
}

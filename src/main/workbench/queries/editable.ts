import { withValue, type Tree } from '../../../engine';
import type { Database } from '../../store/database';
import { originOf, portableDesign } from '../../store/experiments';

/** A stored design as it was written, and the folder that its files were found from, if that is known. */
export function editableDesign(db: Database, id: number): { design: Tree; folder?: string } {
  const { folder, stepFollows } = originOf(db, id);
  const design = portableDesign(db, id);
  return { design: stepFollows ? withValue(design, 'dt', undefined) : design, folder };
}

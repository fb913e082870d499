import { explainFault } from '../system/faults';
import { connect } from '../store/database';
import { computeSummary, type Summary } from '../store/summaries';
import type { TaskOf } from './tasks';

export function storedSummary({ path, stored, stop }: TaskOf<'summary'>): Summary {
  const db = connect(path, true);
  try {
    return computeSummary(db, stored, stored.runs, () => {
      if (Atomics.load(stop, 0)) throw new Error('Stopped.');
    });
  } catch (error) {
    throw explainFault(error, path);
  } finally {
    db.close();
  }
}

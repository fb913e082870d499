import type { MergeReport } from '../../../contract/experiments';
import { openForReading, type Database } from '../../store/database';
import { mergeFrom } from '../../store/merge';
import { checkExists } from '../../system/read';

export function merge(db: Database, path: string): MergeReport {
  checkExists(path);
  const source = openForReading(path);
  try {
    const experiments = mergeFrom(db, source);
    return {
      experiments,
      newExperiments: experiments.filter(({ isNew }) => isNew).length,
      newRuns: experiments.reduce((sum, { addedRuns }) => sum + addedRuns, 0),
    };
  } finally {
    source.close();
  }
}

import type { MergeReport } from '../../../contract/experiments';
import { openForReading } from '../../store/copies';
import type { Database } from '../../store/database';
import { mergeFrom } from '../../store/merge';
import { checkExists } from '../../system/read';

export function merge(db: Database, path: string): MergeReport {
  checkExists(path);
  const source = openForReading(path);
  try {
    return mergeFrom(db, source);
  } finally {
    source.close();
  }
}

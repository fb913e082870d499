import type { Claim, Study } from '../../../contract/studies';
import type { Database } from '../../store/database';
import { judgeStudy } from '../../studies/claims';
import { figureSource } from './figure-source';

export function claimsOf(db: Database, study: Study): Claim[] {
  const source = figureSource(db);
  return judgeStudy((part) => (part in study ? source({ experiment: study[part] }) : []));
}

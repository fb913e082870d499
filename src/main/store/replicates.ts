// Adding replicates to an experiment, and taking those back that were not run.
import { runsOf, takesReplicates, type Design } from '../../engine';
import { casesOf, saveCase } from './cases';
import { write, type Database } from './database';
import { experimentOf, originOf, withMoreReplicates } from './experiments';
import { settle } from './merge';
import { missingRanges, wholeRange } from './runs';

function replan(db: Database, id: number, more: number): void {
  const design = withMoreReplicates(JSON.parse(experimentOf(db, id).design) as Design, more);
  const origin = { ...originOf(db, id), added: Math.max(0, more) };
  db.prepare('UPDATE experiments SET design = ?, origin = ? WHERE id = ?').run(
    JSON.stringify(design),
    JSON.stringify(origin),
    id,
  );
  for (const { parameters, ...stored } of casesOf(db, id))
    saveCase(db, id, { ...stored, parameters: { ...parameters, replicates: parameters.replicates + more } });
}

export function addReplicates(db: Database, id: number, more: number): void {
  write(db, () => replan(db, id, more));
}

/** For a cancelled experiment: of the replicates last added, it keeps those that every case has. Gives how many go. */
export function dropAddedReplicates(db: Database, id: number): number {
  const dropped = write(db, () => {
    const { added = 0 } = originOf(db, id);
    if (!added || experimentOf(db, id).status !== 'cancelled') return 0;
    const cases = casesOf(db, id).filter((stored) => takesReplicates([stored]));
    const lacking = cases.reduce((most, stored) => {
      const [gap] = missingRanges(db, stored, wholeRange(stored));
      return Math.max(most, gap ? runsOf(stored.parameters) - gap.first + 1 : 0);
    }, 0);
    const fewer = Math.min(added, lacking);
    for (const stored of cases) {
      db.prepare('DELETE FROM runs WHERE case_id = ? AND replicate > ?').run(
        stored.id,
        runsOf(stored.parameters) - fewer,
      );
      db.prepare(
        `UPDATE cases SET (runs, failed, compute_seconds) =
          (SELECT count(*), count(failed_at), compute_seconds * count(*) / max(1, cases.runs) FROM runs WHERE case_id = cases.id)
          WHERE id = ?`,
      ).run(stored.id);
    }
    replan(db, id, -fewer);
    return fewer;
  });
  if (dropped) settle(db, id);
  return dropped;
}

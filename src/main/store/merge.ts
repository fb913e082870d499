// Copies experiments between databases. An experiment is known by its uuid, so nothing comes twice.
import type { Experiment, Merged } from '../../contract/experiments';
import { runsOf } from '../../engine';
import { loadList, saveList } from './batch-lists';
import { caseOf, casesOf, saveCase, savingOnce } from './cases';
import { write, type Database } from './database';
import { experimentOf, listExperiments, setStatus } from './experiments';
import { blocksOf, insertRuns, runPages } from './runs';
import { loadState, saveState } from './states';
import { hasSummary, saveSummary, summaryOf } from './summaries';

const COPIED =
  'uuid, name, notes, tags, starred, design, stream_version, product_version, platform, created_at, started_at, seconds';

/** Copies the experiment and its cases, without runs, unless they are there with as many replicates. */
export function copyDesign(db: Database, source: Database, experiment: Experiment): { id: number; isNew: boolean } {
  return write(db, () => {
    const known = db.prepare('SELECT id FROM experiments WHERE uuid = ?').pluck().get(experiment.uuid) as
      number | undefined;
    if (known !== undefined && experimentOf(db, known).plannedRuns >= experiment.plannedRuns)
      return { id: known, isNew: false };
    const row = source.prepare(`SELECT ${COPIED} FROM experiments WHERE id = ?`).raw().get(experiment.id) as unknown[];
    const id =
      known ??
      (db
        .prepare(`INSERT INTO experiments (${COPIED}, status) VALUES (${row.map(() => '?').join()}, 'interrupted')`)
        .run(row).lastInsertRowid as number);
    db.prepare(
      "UPDATE experiments SET design = ?, status = iif(status = 'done', 'interrupted', status) WHERE id = ?",
    ).run(experiment.design, id);
    const stateId = savingOnce((from: number) => saveState(db, loadState(source, from)));
    const listId = savingOnce((from: number) => saveList(db, loadList(source, from)));
    for (const stored of casesOf(source, experiment.id))
      saveCase(db, id, { ...stored, stateId: stateId(stored.stateId), listId: listId(stored.listId) });
    return { id, isNew: known === undefined };
  });
}

/** Summarises the cases that are now whole, and marks the experiment done if all are. */
export function settle(db: Database, id: number): void {
  const cases = casesOf(db, id);
  const whole = cases.filter(({ runs, parameters }) => runs === runsOf(parameters));
  for (const stored of whole) if (!hasSummary(db, stored)) saveSummary(db, stored, summaryOf(db, stored));
  write(db, () => {
    const { status, runs, plannedRuns } = experimentOf(db, id);
    if (whole.length === cases.length && runs === plannedRuns && status !== 'running' && status !== 'queued')
      setStatus(db, id, 'done');
  });
}

export function mergeFrom(db: Database, source: Database): Merged[] {
  return listExperiments(source)
    .filter(({ trashed }) => !trashed)
    .map((experiment) => {
      const { id, isNew } = copyDesign(db, source, experiment);
      let addedRuns = 0;
      for (const from of casesOf(source, experiment.id)) {
        const to = caseOf(db, id, from.number);
        if (to.runs === runsOf(to.parameters)) continue;
        for (const page of runPages(source, from)) {
          write(db, () =>
            blocksOf(page).forEach(
              (block) => (addedRuns += insertRuns(db, to.id, block, from.computeSeconds / from.runs)),
            ),
          );
        }
      }
      settle(db, id);
      return { id, name: experiment.name, isNew, addedRuns };
    });
}

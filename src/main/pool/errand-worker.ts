// Everything but simulation that is too slow for the main thread. Each errand has its own connection.
import { existsSync } from 'node:fs';
import { outcomeOf, refuse, type Outcome } from '../../engine/errors';
import { buildFigure } from '../../figures/build';
import type { FigureSpec } from '../../figures/spec';
import { explainFault } from '../faults';
import { tableLines } from '../files/export-tables';
import { exportFigure, renderFigure } from '../files/figure';
import { writeOut, writeWhole } from '../files/write';
import { judgeStudy } from '../paper/claims';
import type { Draft } from '../queries/draft';
import { figureSource } from '../queries/figure-source';
import { designFromFrame, rankRuns, replayRun } from '../queries/runs';
import type { Study, TableRequest } from '../records';
import { checkpoint, connect, openForReading, type Database } from '../store/database';
import { listExperiments, portableDesign } from '../store/experiments';
import { mergeFrom } from '../store/merge';
import { emptyTrash } from '../store/trash';
import { yieldToWindow } from './priority';

yieldToWindow(5);

/** The readers of users' files are loaded only if there is a draft to read them for. */
const drafts = (): Promise<typeof import('../queries/draft')> => import('../queries/draft');

const READING = {
  historyJson: (db: Database) => JSON.stringify(listExperiments(db)),
  figure: (db: Database, spec: FigureSpec) => buildFigure(spec, figureSource(db, true)),
  exportFigure,
  figureImage: async (db: Database, spec: FigureSpec) =>
    [...(await renderFigure(db, spec, ['png'])).files[0]][0] as Uint8Array,
  exportTable(db: Database, request: TableRequest, path?: string): void {
    if (path === undefined) writeOut(tableLines(db, request));
    else writeWhole(path, tableLines(db, request));
  },
  portableDesign,
  rankRuns,
  replayRun,
  designFromFrame,
  judgeStudy: (db: Database, study: Study) => judgeStudy((part) => figureSource(db)({ experiment: study[part] })),
  planDraft: async (_db: Database, draft: Draft) => (await drafts()).planDraft(draft),
  inspectDraft: async (db: Database, draft: Draft) => (await drafts()).inspectDraft(draft, db.name),
  previewDraft: async (_db: Database, draft: Draft, observable?: string) =>
    (await drafts()).previewDraft(draft, observable),
};

const WRITING = {
  checkpoint,
  emptyTrash,
  merge(db: Database, path: string) {
    if (!existsSync(path)) refuse(path, 'there is no such file. Check the name and the folder.');
    const source = openForReading(path);
    try {
      return mergeFrom(db, source);
    } finally {
      source.close();
    }
  },
};

export type Errands = typeof READING & typeof WRITING;

export interface ErrandTask {
  database: string;
  name: keyof Errands;
  args: unknown[];
}

export default function runErrand({ database, name, args }: ErrandTask): Promise<Outcome<unknown>> {
  return outcomeOf(async () => {
    let db: Database | undefined;
    try {
      db = connect(database, name in READING);
      return await ({ ...READING, ...WRITING }[name] as (db: Database, ...rest: unknown[]) => unknown)(db, ...args);
    } catch (error) {
      throw explainFault(error, database);
    } finally {
      db?.close();
    }
  });
}

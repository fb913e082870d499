// The window's requests, each a thin call on the workbench.
import { availableParallelism } from 'node:os';
import { refuse } from '../../engine/errors';
import { parseFigure } from '../../figures/spec';
import type { Requests, Saved } from '../../preload/contract';
import { EXAMPLES } from '../examples';
import { writeWhole } from '../files/write';
import { exportStudy, figuresOf, planStudy, startStudy } from '../paper/study';
import type { Study } from '../records';
import { changeSettings } from '../settings';
import { caseOf, casesOf } from '../store/cases';
import { deleteFigure, latestStudy, saveFigure, savedFigures } from '../store/documents';
import { annotate, experimentOf, findExperiment } from '../store/experiments';
import { findRun } from '../store/runs';
import type { Workbench } from '../workbench';
import { copyImage } from './clipboard';
import type { Desk } from './desk';
import { pickToOpen, pickToSave } from './dialogs';
import { draftOf, keepDraft, keptDraft, openPicked, saveDesign } from './drafts';

type Answers = {
  [K in keyof Requests]: (
    ...args: Parameters<Requests[K]>
  ) => ReturnType<Requests[K]> | Promise<ReturnType<Requests[K]>>;
};

const TABLE_ENDINGS = ['csv', 'tsv', 'txt', 'dat', 'xlsx', 'npy'];

export function answersOf(desk: Desk): Answers {
  const bench = (): Workbench => desk.workbench;

  async function saving(name: string, extension: string, write: (path: string) => unknown): Promise<Saved> {
    const path = await pickToSave(desk.frame, name, extension);
    if (path === bench().db.name) refuse(path, 'this is the open database. Choose another file.');
    if (path) await write(path);
    return path ?? null;
  }

  /** The latest study, unless one of its experiments has been deleted. */
  function wholeStudy(): Study | undefined {
    const study = latestStudy(bench().db);
    return study && Object.values(study).every((id) => findExperiment(bench().db, id)?.trashed === false)
      ? study
      : undefined;
  }
  const neededStudy = (): Study => wholeStudy() ?? refuse('', 'There is no study yet. Run it first.');

  return {
    session: () => ({
      database: bench().db.name,
      workers: bench().queue.workers,
      cores: availableParallelism(),
      draft: keptDraft(),
      examples: [...EXAMPLES.values()],
      queue: bench().queue.progress,
    }),
    setWorkers: (workers) => changeSettings({ workers: (bench().queue.workers = workers) }),

    keepDraft,
    inspect: (design) => bench().errand('inspectDraft', draftOf(design)),
    preview: (design, observable) => bench().errand('previewDraft', draftOf(design), observable ?? undefined),
    async open(kind) {
      const filters = [
        kind === 'any'
          ? { name: 'Experiments and tables', extensions: ['json', 'jsonc', ...TABLE_ENDINGS] }
          : { name: 'Tables', extensions: TABLE_ENDINGS },
        { name: 'All files', extensions: ['*'] },
      ];
      const path = await pickToOpen(desk.frame, { filters });
      return path ? openPicked(path) : null;
    },
    saveDesign: (design) => saving(String(design.name || 'experiment'), 'json', (path) => saveDesign(design, path)),

    async run(design) {
      const { id, finished } = bench().start(await bench().errand('planDraft', draftOf(design)));
      desk.attempt(() => finished);
      return id;
    },
    resume(id, more) {
      const { finished } = bench().resume(id, more);
      desk.attempt(() => finished);
    },
    stop: (id, how) => bench().stop(id, how),

    history: () => bench().errand('historyJson'),
    cases: (id) => casesOf(bench().db, id),
    design: (id) => bench().errand('portableDesign', id),
    annotate: (id, change) => annotate(bench().db, id, change),
    emptyTrash: () => bench().errand('emptyTrash'),
    rankRuns: (request) => bench().errand('rankRuns', request),
    failureOf({ experiment, case: number, replicate }) {
      const { failedAt = null, cause } = findRun(bench().db, caseOf(bench().db, experiment, number), replicate) ?? {};
      return failedAt === null ? null : { t: failedAt, cause: cause ?? '' };
    },
    exportTable: (request) =>
      saving(
        `${experimentOf(bench().db, request.experiment).name.slice(0, 40) || `experiment ${request.experiment}`} ${request.table}`,
        'csv',
        (path) => bench().errand('exportTable', request, path),
      ),

    replay: (run) => bench().errand('replayRun', run),
    designFromFrame: (run, t) => bench().errand('designFromFrame', run, t),
    saveFrame: (png, name) => saving(name, 'png', (path) => writeWhole(path, [png])),

    figure: (spec) => bench().errand('figure', parseFigure(spec)),
    exportFigure: (spec, format, name) =>
      saving(name || 'figure', format, (path) => bench().errand('exportFigure', parseFigure(spec), [path])),
    copyFigure: async (spec) => copyImage(await bench().errand('figureImage', parseFigure(spec))),
    savedFigures: () => savedFigures(bench().db),
    saveFigure: (id, name, spec) => saveFigure(bench().db, id, name, spec),
    deleteFigure: (id) => deleteFigure(bench().db, id),

    study() {
      const parts = wholeStudy();
      return parts ? { parts, figures: figuresOf(parts) } : null;
    },
    claims: () => bench().errand('judgeStudy', neededStudy()),
    async runStudy(setting) {
      const { finished } = startStudy(bench(), planStudy(await bench().errand('planDraft', draftOf(setting))));
      desk.attempt(() => finished);
    },
    async exportStudy() {
      const folder = await pickToOpen(desk.frame, {
        title: 'A folder for the figures and the report',
        buttonLabel: 'Export here',
        properties: ['openDirectory', 'createDirectory'],
      });
      if (folder) await exportStudy(bench(), neededStudy(), folder);
      return folder ?? null;
    },
  };
}

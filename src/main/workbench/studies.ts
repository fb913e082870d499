// Runs the paper's study, and writes it out. Its designs are loaded only when they are wanted.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Status } from '../../contract/experiments';
import { FORMATS } from '../../contract/figures';
import type { Claim, PaperFigure, Study, StudyEntry } from '../../contract/studies';
import { counting, factorOf, type Plan } from '../../engine';
import { caseOf, casesOf } from '../store/cases';
import type { Database } from '../store/database';
import { saveStudy, storedStudies } from '../store/documents';
import { designOf, experimentOf, findExperiment } from '../store/experiments';
import { writeWhole } from '../system/write';
import type { QueryPool } from './query-pool';

interface Host {
  db(): Database;
  admit(cases: Plan['cases']): void;
  start(plan: Plan): { id: number; finished: Promise<Status> };
  ask: QueryPool['run'];
}

const paper = (): Promise<typeof import('../studies/study')> => import('../studies/study');

const figureFile = (number: number, format: string): string => `figure-${number}.${format}`;

export class Studies {
  constructor(private readonly host: Host) {}

  /** The study's experiments, with the model, initial state, N and dimension of `setting`'s first case. */
  async plan(setting: Plan): Promise<Record<string, Plan>> {
    return (await paper()).planStudy(setting);
  }

  start(plans: Record<string, Plan>): { study: Study; finished: Promise<Status[]> } {
    this.host.admit(Object.values(plans).flatMap(({ cases }) => cases));
    const started = Object.entries(plans).map(([part, plan]) => ({ part, ...this.host.start(plan) }));
    const study = Object.fromEntries(started.map(({ part, id }) => [part, id]));
    saveStudy(this.host.db(), study);
    return { study, finished: Promise.all(started.map(({ finished }) => finished)) };
  }

  /** The latest first, without those that are all in the trash or gone. */
  async list(): Promise<StudyEntry[]> {
    const db = this.host.db();
    const { settingName } = await import('../studies/setting');
    return storedStudies(db).flatMap((study) => {
      const found = Object.values(study.parts).map((id) => findExperiment(db, id));
      const sound = found.flatMap((experiment) => (experiment && experiment.status !== 'damaged' ? experiment : []));
      if (sound.every(({ trashed }) => trashed)) return [];
      const single = sound.find(({ id }) => id === study.parts.single);
      const title = single ? settingName(caseOf(db, single.id, 1).parameters) || 'The paper’s setting' : 'Incomplete';
      return { ...study, title, lost: found.length - sound.length };
    });
  }

  /** The files in the folder that an export would replace. */
  async filesIn(folder: string): Promise<string[]> {
    const numbers = counting((await paper()).FIGURE_COUNT, 1);
    const names = [
      ...numbers.flatMap((number) => FORMATS.map((format) => figureFile(number, format))),
      'claims.json',
      'report.html',
    ];
    return names.filter((name) => existsSync(join(folder, name)));
  }

  async figures(study: Study): Promise<PaperFigure[]> {
    const hasFactor = casesOf(this.host.db(), study.batchSize).some(({ parameters }) => factorOf(parameters) > 0);
    return (await paper()).figuresOf(study, hasFactor);
  }

  /** Writes each figure in every format, `claims.json` and `report.html`. */
  async export(study: Study, folder: string): Promise<Claim[]> {
    const { ask } = this.host;
    const [plates, { reportOf }] = await Promise.all([this.figures(study), import('../studies/report')]);
    const pathOf = (number: number, format: string): string => join(folder, figureFile(number, format));
    const [claims, figures] = await Promise.all([
      ask('judgeStudy', study),
      Promise.all(
        plates.map(async (figure) => ({
          ...figure,
          notes: await ask(
            'exportFigure',
            figure.spec,
            FORMATS.map((format) => pathOf(figure.number, format)),
          ),
          svg: readFileSync(pathOf(figure.number, 'svg')),
        })),
      ),
    ]);
    const experiments = Object.values(study)
      .map((id) => experimentOf(this.host.db(), id))
      .map((experiment) => ({ ...experiment, design: designOf(experiment) }));
    writeWhole(join(folder, 'claims.json'), [JSON.stringify(claims, null, 2), '\n']);
    writeWhole(join(folder, 'report.html'), [reportOf({ figures, claims, experiments })]);
    return claims;
  }
}

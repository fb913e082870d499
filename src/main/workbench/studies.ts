// Runs the paper's study, and writes it out. Its designs are loaded only when they are wanted.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Status } from '../../contract/experiments';
import { FORMATS } from '../../contract/figures';
import type { Claim, PaperFigure, Study } from '../../contract/studies';
import { factorOf, type Plan } from '../../engine';
import { casesOf } from '../store/cases';
import type { Database } from '../store/database';
import { latestStudy, saveStudy } from '../store/documents';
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

  /** The latest, unless one of its experiments has been deleted. */
  latest(): Study | undefined {
    const db = this.host.db();
    const study = latestStudy(db);
    return study && Object.values(study).every((id) => findExperiment(db, id)?.trashed === false) ? study : undefined;
  }

  async figures(study: Study): Promise<PaperFigure[]> {
    const hasFactor = casesOf(this.host.db(), study.batchSize).some(({ parameters }) => factorOf(parameters) > 0);
    return (await paper()).figuresOf(study, hasFactor);
  }

  /** Writes each figure in every format, `claims.json` and `report.html`. */
  async export(study: Study, folder: string): Promise<Claim[]> {
    const { ask } = this.host;
    const [plates, { reportOf }] = await Promise.all([this.figures(study), import('../studies/report')]);
    const pathOf = (number: number, format: string): string => join(folder, `figure-${number}.${format}`);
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

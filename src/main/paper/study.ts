// The paper's study: ordinary experiments and figures, described in `resources/paper`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import experiments from '../../../resources/paper/experiments.json';
import figures from '../../../resources/paper/figures.json';
import { planExperiment, type Plan } from '../../engine/design/cases';
import { withValue } from '../../engine/design/paths';
import { refuse } from '../../engine/errors';
import { rowsOf } from '../../engine/state';
import { parseFigure } from '../../figures/spec';
import { checkCapacity, roomAt } from '../capacity';
import { FORMATS } from '../files/figure';
import { writeWhole } from '../files/write';
import type { Claim, PaperFigure, Status, Study } from '../records';
import { saveStudy } from '../store/documents';
import { designOf, experimentOf } from '../store/experiments';
import type { Workbench } from '../workbench';
import { reportOf } from './report';

export type Part = keyof typeof experiments;

/** Three batch sizes below N are the least that can show a collapse. */
const LEAST_PARTICLES = 9;

/** The study with the model, initial state, N and dimension of `setting`'s first case. */
export function planStudy(setting: Plan = planExperiment({})): Record<Part, Plan> {
  const [{ parameters, given }] = setting.cases;
  const { model, initial, particles, dimension, seed } = parameters;
  if (particles < LEAST_PARTICLES)
    refuse('particles', `${particles} are too few to compare batch sizes. Use at least ${LEAST_PARTICLES}.`);
  const { file, columns, frame, frameRate } = initial;
  const shared = {
    tags: ['paper'],
    model,
    initial,
    particles,
    dimension,
    seed,
    ...(given && { copies: [{ file, columns, frame, frameRate, rows: rowsOf(given) }] }),
  };
  const designs = {
    ...experiments,
    batchSize: withValue(
      experiments.batchSize,
      'sweep.batchSize',
      experiments.batchSize.sweep.batchSize.filter((p) => p < particles),
    ),
    // A file fixes N, so the sweep over N draws its states.
    particles: {
      ...experiments.particles,
      ...(given && { initial: {}, copies: undefined, notes: 'Drawn states, since a file has only one N.' }),
    },
  };
  return Object.fromEntries(
    Object.entries(designs).map(([part, design]) => [part, planExperiment({ ...shared, ...design })]),
  ) as Record<Part, Plan>;
}

export function startStudy(
  workbench: Workbench,
  plans: Record<Part, Plan>,
): { study: Study; finished: Promise<Status[]> } {
  checkCapacity(
    Object.values(plans).flatMap(({ cases }) => cases),
    roomAt(workbench.db.name),
  );
  const started = Object.entries(plans).map(([part, plan]) => ({ part, ...workbench.start(plan) }));
  const study = Object.fromEntries(started.map(({ part, id }) => [part, id]));
  saveStudy(workbench.db, study);
  return { study, finished: Promise.all(started.map(({ finished }) => finished)) };
}

export function figuresOf(study: Study): PaperFigure[] {
  return figures.map(({ caption, size, panels }, index) => ({
    number: index + 1,
    caption,
    spec: parseFigure({
      size,
      panels: panels.map(({ part, panel, ...choice }) => ({
        ...panel,
        sources: [{ experiment: study[part], ...choice }],
      })),
    }),
  }));
}

/** Writes each figure in every format, `claims.json` and `report.html`. */
export async function exportStudy(workbench: Workbench, study: Study, folder: string): Promise<Claim[]> {
  const pathOf = (number: number, format: string): string => join(folder, `figure-${number}.${format}`);
  const [claims, drawn] = await Promise.all([
    workbench.errand('judgeStudy', study),
    Promise.all(
      figuresOf(study).map(async (figure) => ({
        ...figure,
        notes: await workbench.errand(
          'exportFigure',
          figure.spec,
          FORMATS.map((format) => pathOf(figure.number, format)),
        ),
        svg: readFileSync(pathOf(figure.number, 'svg')),
      })),
    ),
  ]);
  const stored = Object.values(study).map((id) => experimentOf(workbench.db, id));
  writeWhole(join(folder, 'claims.json'), [JSON.stringify(claims, null, 2), '\n']);
  writeWhole(join(folder, 'report.html'), [
    reportOf({
      figures: drawn,
      claims,
      experiments: stored.map((experiment) => ({ ...experiment, design: designOf(experiment) })),
    }),
  ]);
  return claims;
}

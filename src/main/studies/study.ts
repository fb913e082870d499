// The paper's study: ordinary experiments and figures, described in `resources/paper`.
import experiments from '../../../resources/paper/experiments.json';
import figures from '../../../resources/paper/figures.json';
import type { PaperFigure, Study } from '../../contract/studies';
import { copyOf, isBuiltIn, planExperiment, refuse, withValue, type Plan } from '../../engine';
import { parseFigure } from '../../figures/spec';

export type Part = keyof typeof experiments;

/** Three batch sizes below N are the least that can show a collapse. */
const LEAST_PARTICLES = 9;

/** The study with the model, initial state, N and dimension of `setting`'s first case. */
export function planStudy(setting: Plan = planExperiment({})): Record<Part, Plan> {
  const [{ parameters, given }] = setting.cases;
  if (!isBuiltIn(parameters))
    refuse(
      'model.equations',
      "the paper's study is of the built-in Cucker-Smale model. Remove the equations, and choose a kernel.",
    );
  const { model, initial, particles, dimension, seed } = parameters;
  if (particles < LEAST_PARTICLES)
    refuse('particles', `${particles} are too few to compare batch sizes. Use at least ${LEAST_PARTICLES}.`);
  const shared = {
    tags: ['paper'],
    model,
    initial,
    particles,
    dimension,
    seed,
    ...(given && { copies: [copyOf(initial, given, false)] }),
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

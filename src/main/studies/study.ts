// The paper's study: ordinary experiments and figures, described in `resources/paper`.
import experiments from '../../../resources/paper/experiments.json';
import figures from '../../../resources/paper/figures.json';
import type { PaperFigure, Study } from '../../contract/studies';
import {
  copyOf,
  examineKernel,
  isBuiltIn,
  planExperiment,
  quote,
  refuse,
  sweptKeys,
  valueAt,
  withValue,
  type Plan,
} from '../../engine';
import { parseFigure } from '../../figures/spec';
import { SETTING_KEYS, USUAL_END, batchSizesFor, endTimeFor, hasMeanVelocity, settingName } from './setting';

export type Part = keyof typeof experiments;

/** Three batch sizes below N are the least that can show a collapse. */
const LEAST_PARTICLES = 9;

/** The study with the model, initial state, N and dimension of `setting`'s first case. */
export function planStudy(setting: Plan = planExperiment({})): Record<Part, Plan> {
  const [subject] = setting.cases;
  const { parameters, given } = subject;
  if (!isBuiltIn(parameters))
    refuse(
      'model.equations',
      "the paper's study is of the built-in Cucker-Smale model. Remove the equations, and choose a kernel.",
    );
  const { model, particles, dimension, seed } = parameters;
  if (particles < LEAST_PARTICLES)
    refuse('particles', `${particles} are too few to compare batch sizes. Use at least ${LEAST_PARTICLES}.`);
  const isMoving = hasMeanVelocity(subject);
  const initial = {
    ...parameters.initial,
    ...(isMoving && { meanVelocity: undefined, ...(given && { centre: true }) }),
  };
  const own = { model, initial, particles, dimension, seed, ...(given && { copies: [copyOf(initial, given, false)] }) };
  const drawn = { ...own, initial: {}, copies: undefined };
  const sizes = batchSizesFor(particles);
  const endTime = endTimeFor(own);
  const swept = sweptKeys(setting.design).filter((key) => SETTING_KEYS.test(key));
  const name = settingName({ ...parameters, initial });
  const notes = [
    ...swept.map(
      (key) => `The study takes only the first value of the swept ${key}, ${quote(valueAt(parameters, key))}.`,
    ),
    isMoving && 'The mean velocity is taken off the initial state, as the paper assumes.',
    !sizes.length && `No batch size divides N = ${particles}, so the theorems are withheld.`,
    sizes[0] > 2 && `The batch size is ${sizes[0]} unless it is swept, since it must divide N.`,
    endTime === undefined && 'The full system does not align by t = 200, so claims about the end may be inconclusive.',
    endTime !== undefined &&
      endTime !== USUAL_END &&
      `The runs end at t = ${endTime}, when the full system has aligned.`,
  ];
  const lasting = (end = USUAL_END): object => ({ endTime: end, recordEvery: Math.ceil(end / USUAL_END) });
  const shared = {
    tags: ['paper'],
    notes: notes.filter(Boolean).join(' '),
    ...own,
    batchSize: sizes[0],
    ...lasting(endTime),
  };
  const designs = {
    ...experiments,
    batchSize: withValue(
      experiments.batchSize,
      'sweep.batchSize',
      sizes.length ? sizes : experiments.batchSize.sweep.batchSize.filter((p) => p < particles),
    ),
    // A file fixes N, so the sweep over N draws its states.
    particles: {
      ...experiments.particles,
      batchSize: 2,
      ...(given && { ...drawn, ...lasting(endTimeFor(drawn)), notes: 'Drawn states, since a file has only one N.' }),
    },
    constant: {
      ...drawn,
      ...experiments.constant,
      model: { coupling: model.coupling, kernel: { type: 'constant', value: examineKernel(model.kernel).peak } },
      batchSize: 2,
      recordEvery: 1,
      notes: "The study's coupling, with its kernel's largest value everywhere.",
    },
  };
  return Object.fromEntries(
    Object.entries(designs).map(([part, design]) => [
      part,
      planExperiment({ ...shared, ...design, name: [design.name, name].filter(Boolean).join(' · ').slice(0, 500) }),
    ]),
  ) as Record<Part, Plan>;
}

export const FIGURE_COUNT = figures.length;

/** `hasFactor` says whether any batch size of the study has an F. */
export function figuresOf(study: Study, hasFactor: boolean): PaperFigure[] {
  return figures.map(({ caption, size, panels }, index) => ({
    number: index + 1,
    caption,
    spec: parseFigure({
      size,
      panels: panels.map(({ part, panel, ...choice }) => ({
        ...panel,
        ...(!hasFactor &&
          valueAt(panel, 'divide') === 'sqrt-f' && { divide: 'none', title: 'Not scaled: no p divides N' }),
        sources: [{ experiment: study[part], ...choice }],
      })),
    }),
  }));
}

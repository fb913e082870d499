import { convergence } from './convergence';
import { series } from './series';
import { trajectories } from './trajectories';
import { work } from './work';

export const KINDS = { series, trajectories, convergence, work };

export const KIND_OPTIONS = {
  ...series.options.shape,
  ...convergence.options.shape,
  ...work.options.shape,
  ...trajectories.options.shape,
};

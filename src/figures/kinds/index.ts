import { convergence } from './convergence';
import { histogram } from './histogram';
import { map } from './map';
import { outcome } from './outcome';
import { series } from './series';
import { snapshots } from './snapshots';
import { trajectories } from './trajectories';
import { work } from './work';

export const KINDS = { series, trajectories, convergence, work, map, outcome, histogram, snapshots };

export const KIND_OPTIONS = {
  ...series.options.shape,
  ...convergence.options.shape,
  ...work.options.shape,
  ...trajectories.options.shape,
  ...map.options.shape,
  ...outcome.options.shape,
  ...histogram.options.shape,
  ...snapshots.options.shape,
};

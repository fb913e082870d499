// Apart from the workbench, which every command loads, since this needs the schemas.
import { planExperiment } from '../../engine';
import { parseFigure } from '../../figures/spec';
import { showcaseOf } from '../studies/examples';
import type { Remaking } from './reproduction';

/** For a gallery model's known answer, or an example's figure. */
export function recipeOfShowcase(name: string): Remaking {
  const { experiments, figure } = showcaseOf(name);
  return {
    spec: parseFigure(figure),
    experiments: experiments.map((design, k) => ({ id: k + 1, plan: planExperiment(design) })),
  };
}

// Runs an exported figure's experiments again, and judges the new figure by the numbers that the file recorded.
import type { Status } from '../../contract/experiments';
import type { Reproduction } from '../../contract/figures';
import type { Plan } from '../../engine';
import { renumbered } from '../../figures/sources';
import type { FigureSpec } from '../../figures/spec';
import type { Demand } from '../jobs/capacity';
import type { ReadRecipe } from './queries/recipes';

export type Remaking = Omit<ReadRecipe, 'format'>;

function verdictOf({ numbers, experiments }: Remaking, digests: string[]): Omit<Reproduction, 'spec'> {
  if (!numbers) return { verdict: 'The file has no numbers recorded, so there are none to compare with.' };
  const differing = Array.from({ length: Math.max(numbers.length, digests.length) }, (_, k) => k + 1).filter(
    (panel) => numbers[panel - 1] !== digests[panel - 1],
  );
  if (!differing.length) return { agrees: true, verdict: 'The numbers agree with those recorded in the file.' };
  const where = numbers.length > 1 ? `, in panel ${differing.join(', ')}` : '';
  const why = experiments.some(({ unfinished }) => unfinished) ? ' It was drawn before all its runs were done.' : '';
  return { agrees: false, verdict: `The numbers differ from those recorded in the file${where}.${why}` };
}

interface Host {
  admit(cases: Demand[]): void;
  start(plan: Plan): { id: number; finished: Promise<Status> };
  redraw(spec: FigureSpec): Promise<string[]>;
}

/** Undefined if the runs were stopped. */
export async function reproduce(recipe: Remaking, host: Host): Promise<Reproduction | undefined> {
  host.admit(recipe.experiments.flatMap(({ plan }) => plan.cases));
  const started = recipe.experiments.map(({ plan }) => host.start(plan));
  const statuses = await Promise.all(started.map(({ finished }) => finished));
  if (statuses.some((status) => status !== 'done')) return undefined;
  const spec = renumbered(recipe.spec, new Map(recipe.experiments.map(({ id }, k) => [id, started[k].id])));
  return { spec, ...verdictOf(recipe, await host.redraw(spec)) };
}

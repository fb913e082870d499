// All that the command line and the window may know of what lies behind them.

export { EXAMPLES, EXAMPLE_FIGURES, GALLERY } from '../studies/examples';
export { recipeOfShowcase } from './showcase';
export type { TaskReport } from '../jobs/slurm/cluster';
export type { Resources } from '../jobs/slurm/script';
export { shardOf, stoppedTasks, tallyOf, type Submission } from './cluster';
export type { Draft } from './queries/draft';
export { Workbench, type WorkbenchOptions } from './workbench';
export { readRecipe } from './queries/recipes';

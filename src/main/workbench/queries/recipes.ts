// From an exported figure to the experiments that make it again.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Format } from '../../../contract/figures';
import { fileName, knowsStream, quote, refuse, type Plan } from '../../../engine';
import { parseFigure, type FigureSpec } from '../../../figures/spec';
import { planWithFiles, type Opener } from '../../formats/experiment-file';
import { recipeFrom } from '../../formats/recipe';
import { readUserFile } from '../../system/read';

export interface ReadRecipe {
  format: Format;
  spec: FigureSpec;
  numbers?: string[];
  /** In the order of their numbers. */
  experiments: { id: number; plan: Plan; unfinished?: boolean }[];
}

/** A table that was too large to embed is looked for beside the figure, and nowhere else: the file is a stranger's. */
function beside(figure: string): Opener {
  return (path, field, read) => {
    const name = fileName(path);
    if (!existsSync(join(dirname(figure), name)))
      refuse(field, `${quote(name)} was too large to embed. Put that file beside the figure.`);
    return read(join(dirname(figure), name));
  };
}

export async function readRecipe(path: string, number?: number): Promise<ReadRecipe> {
  const { format, recipe } = recipeFrom(path, readUserFile(path, path), number);
  const experiments: ReadRecipe['experiments'] = [];
  for (const { id, design, streamVersion, unfinished } of recipe.experiments.toSorted((a, b) => a.id - b.id)) {
    if (!knowsStream(streamVersion))
      refuse(
        path,
        `it was made by Flockbench ${recipe.flockbench}, with random stream ${streamVersion}. Upgrade Flockbench.`,
      );
    const { cases, design: written } = await planWithFiles(design, dirname(path), beside(path));
    experiments.push({
      id,
      unfinished,
      plan: { design: written, cases: cases.map((subject) => ({ ...subject, stream: streamVersion })) },
    });
  }
  return { format, spec: parseFigure(recipe.figure), numbers: recipe.numbers, experiments };
}

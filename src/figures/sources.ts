// The experiments that a figure's description draws on.
import type { FigureSpec } from './spec';

export function experimentsIn({ panels }: FigureSpec): number[] {
  return [...new Set(panels.flatMap(({ sources }) => sources.map(({ experiment }) => experiment)))];
}

/** The description with each experiment's new number, in the legend's words too. One that is gone gets no cases. */
export function renumbered(spec: FigureSpec, ids: Map<number, number>): FigureSpec {
  const reworded = (text: string): string =>
    text.replace(/#(\d+)/g, (old, id: string) => `#${ids.get(Number(id)) ?? old.slice(1)}`);
  const panels = spec.panels.map(({ sources, hidden = [], rename = {}, ...panel }) => ({
    ...panel,
    sources: sources.every(({ experiment }) => ids.has(experiment))
      ? sources.map((source) => ({ ...source, experiment: ids.get(source.experiment) as number }))
      : [],
    hidden: hidden.map(reworded),
    rename: Object.fromEntries(Object.entries(rename).map(([old, words]) => [reworded(old), words])),
  }));
  return { ...spec, panels };
}

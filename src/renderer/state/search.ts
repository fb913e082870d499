import type { Experiment } from '../../contract/experiments';
import { galleryNameOf, textOfModel, type Design } from '../../engine';
import { valueText } from '../../figures/cases/labels';

const designs = new Map<string, Design>();

export function storedDesign({ design: text }: Experiment): Design {
  const design = designs.get(text) ?? (JSON.parse(text) as Design);
  designs.set(text, design);
  return design;
}

/** A typed model's title, or nothing for the built-in one. */
export function modelNameOf(experiment: Experiment): string {
  const { equations } = storedDesign(experiment).model;
  return equations ? valueText('model.equations', equations) : '';
}

export function matchesText(experiment: Experiment, text: string): boolean {
  if (!text) return true;
  const { id, name, notes, tags } = experiment;
  const parameters = Object.keys(storedDesign(experiment).model.parameters ?? {});
  const haystack =
    `#${id} ${name} ${notes} ${tags.join(' ')} ${modelNameOf(experiment) || 'built-in Cucker-Smale'} ${galleryNameOf(textOfModel(storedDesign(experiment).model) ?? '') ?? ''} ${parameters.join(' ')}`.toLowerCase();
  return text
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

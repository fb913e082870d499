/// <reference types="vite/client" />
// The texts of the gallery's models, for `model.name`.
import { quote, refuse } from '../base/errors';
import { valueAt, withValue } from '../base/paths';
import { fileName } from '../base/text';

const files = import.meta.glob<string>('../../../resources/models/*.txt', {
  eager: true,
  query: '?raw',
  import: 'default',
});

export const GALLERY_TEXTS: ReadonlyMap<string, string> = new Map(
  Object.entries(files).map(([path, text]) => [
    fileName(path).replace(/\.txt$/, ''),
    text.replaceAll('\r', '').trimEnd(),
  ]),
);

export function galleryNameOf(text: string): string | undefined {
  return [...GALLERY_TEXTS].find(([, own]) => own === text.trimEnd())?.[0];
}

/** With the text in place of the name, so that a later edit of the gallery changes no stored run. */
export function withGalleryText<T extends object>(design: T): T {
  const name = valueAt(design, 'model.name');
  if (typeof name !== 'string') return design;
  const other = ['model.equations', 'model.file'].find((key) => valueAt(design, key) !== undefined);
  if (other) refuse('model.name', `${quote(name)} and ${other} both give the model. Keep one.`);
  const text = GALLERY_TEXTS.get(name) as string;
  return withValue(withValue(design, 'model.name', undefined), 'model.equations', text.split('\n'));
}

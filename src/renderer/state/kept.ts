// The two documents as they are kept between starts.
import type { Drafts } from '../../contract/drafts';
import { isTree, valueAt, withValue, type Tree } from '../../engine';
import type { Recent } from './document';
import { designDocument, gridsIn, textIn, type Draft } from './draft';
import { soundnessOf } from './editing';
import { figureDocument, type FigureDraft } from './figure';

/** The recent ones come first, so that what is replaced is on the disk before what replaces it. */
export const PARTS = {
  recentDesigns: () => designDocument.recent.value,
  recentFigures: () => figureDocument.recent.value,
  draft: () => designDocument.value,
  figure: () => figureDocument.value,
};

const isDraft = (value: unknown): value is Draft => isTree(valueAt(value, 'typed'));
const isFigure = (value: unknown): value is FigureDraft => Array.isArray(valueAt(value, 'spec.panels'));

const recentIn = <T>(kept: unknown, is: (value: unknown) => value is T): Recent<T>[] =>
  [kept].flat().filter((recent): recent is Recent<T> => is(valueAt(recent, 'value')));

/** An earlier release kept the values that were out of sight on a shelf. */
function unshelved(design: Tree, shelf: Tree): Tree {
  return Object.entries(shelf).reduce((tree, [key, kept]) => {
    if (!isTree(kept) || valueAt(tree, key) !== undefined) return tree;
    const lists = [kept.lists].flat();
    const sweep = gridsIn(tree).map((grid, k) => (lists[k] ? { ...grid, [key]: lists[k] } : grid));
    return { ...withValue(tree, key, kept.value), sweep };
  }, design);
}

export function restoreDocuments(kept: Drafts): void {
  const typed = unshelved(isTree(kept.design) ? kept.design : {}, isTree(kept.shelf) ? kept.shelf : {});
  const draft = isDraft(kept.draft) ? kept.draft : { typed, ...soundnessOf(textIn(typed)) };
  designDocument.restore(draft, recentIn(kept.recentDesigns, isDraft));
  const [first, ...others] = [kept.figures].flat().filter(isFigure);
  const earlier = others.map((value) => ({ value, at: '', isEdited: true }));
  figureDocument.restore(
    isFigure(kept.figure) ? kept.figure : (first ?? figureDocument.value),
    kept.recentFigures ? recentIn(kept.recentFigures, isFigure) : earlier,
  );
}

// Which parameters set the line style, the colour, and the small multiple that a case is in.
import { caseText, distinctValues, settingOf, type Labelled } from './labels';
import type { StyleOptions } from './options';

/** More colours than this cannot be matched to a legend. */
export const MOST_COLORS = 12;
export const MOST_FACETS = 16;

/** More line styles than this are hard to tell apart, and are used only if asked for. */
const MOST_UNASKED_STYLES = 5;
/** Each makes another method of the one that it is given to. */
const VARIANTS = ['batchBy', 'nearRadius'];

export interface Channels {
  style?: string;
  color: string[];
  facet: string[];
}

export function groupsIn(cases: Labelled[], keys: string[]): string[] {
  const order = (a: Labelled, b: Labelled): number =>
    keys.reduce((found, key) => {
      const [one, other] = [a, b].map((data) => settingOf(data, key));
      return found || (typeof one === 'number' && typeof other === 'number' ? one - other : 0);
    }, 0);
  return [...new Set(cases.toSorted(order).map((data) => caseText(data, keys)))].filter(Boolean);
}

/** `telling` are the keys that must show. `dashes` is how many line styles there are. */
export function channelsOf(
  cases: Labelled[],
  telling: string[],
  { colorBy, styleBy }: Omit<StyleOptions, 'styles'>,
  dashes: number,
): Channels {
  const sizeOf = (key: string): number => distinctValues(cases, key).length;
  const open = telling.filter((key) => key !== colorBy && key !== styleBy);
  const fitting = open.filter((key) => sizeOf(key) <= Math.min(dashes, MOST_UNASKED_STYLES));
  const spare = open.includes('method')
    ? 'method'
    : colorBy
      ? fitting[0]
      : open.length > 1
        ? fitting.toSorted((a, b) => sizeOf(a) - sizeOf(b))[0]
        : undefined;
  const style = dashes ? (styleBy ?? spare ?? 'method') : undefined;
  const others = [...(colorBy ? [colorBy] : []), ...telling.filter((key) => key !== colorBy && key !== style)];
  const [variants, beside] = [true, false].map((is) => others.filter((key) => VARIANTS.includes(key) === is));
  if (
    open.includes('method') &&
    !colorBy &&
    !styleBy &&
    variants.length &&
    groupsIn(cases, beside).length <= MOST_FACETS
  )
    return { style, color: ['method', ...variants], facet: beside };
  const color = others.length ? others : [style ?? 'method'];
  if (color.length === 1 || groupsIn(cases, color).length <= MOST_COLORS) return { style, color, facet: [] };
  const main = colorBy ?? color.reduce((best, key) => (sizeOf(key) >= sizeOf(best) ? key : best));
  const facet = color.filter((key) => key !== main);
  return groupsIn(cases, facet).length <= MOST_FACETS ? { style, color: [main], facet } : { style, color, facet: [] };
}

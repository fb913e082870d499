// Gives each case its colour and line style, and the legend that explains them.
import { METHODS, SWEEPABLE_KEYS, flatten, methodOf, refuse, suggestion, type Parameters } from '../../engine';
import { DASHES, INK, type Dash, type Style } from '../marks/figure';
import { categoryColor, colorsFor } from '../marks/palette';
import { EXPERIMENT, caseText, distinctValues, settingOf, settingText, tellingKeys } from './labels';
import type { StyleOptions } from './options';
import type { CaseData, Drawing } from './source';

function methodStyle({ parameters }: CaseData): Required<Pick<Style, 'color' | 'dash'>> {
  const { color, dash } = methodOf(parameters).look;
  return { color: color === undefined ? INK : categoryColor(color), dash };
}

const MOST_ENTRIES = 14;

export interface Styled extends Style {
  label: string;
  keys: string[];
}

export interface Styling {
  of(data: CaseData): Styled;
  legend: Drawing['legend'];
}

export function checkKey(field: string, key: string | undefined, cases: { parameters: Parameters }[]): void {
  const own = cases.flatMap(({ parameters: { model } }) => Object.keys(flatten({ model })));
  const keys = [...new Set([...SWEEPABLE_KEYS, EXPERIMENT, ...own])];
  if (key !== undefined && !keys.includes(key)) refuse(field, `"${key}" is not a parameter. ${suggestion(key, keys)}`);
}

/** `spent` are keys that an axis already shows. */
export function styleCases(cases: CaseData[], spec: StyleOptions, spent: string[] = []): Styling {
  checkKey('colorBy', spec.colorBy, cases);
  checkKey('styleBy', spec.styleBy, cases);
  const telling = tellingKeys(cases).filter((key) => !spent.includes(key));
  const open = telling.filter((key) => key !== spec.colorBy && key !== spec.styleBy);
  const spare = open.includes('method')
    ? 'method'
    : spec.colorBy
      ? open[0]
      : open.length > 1
        ? open
            .toSorted((a, b) => distinctValues(cases, a).length - distinctValues(cases, b).length)
            .find((key) => distinctValues(cases, key).length <= 5)
        : undefined;
  const styleKey = spec.styleBy ?? spare ?? 'method';
  const others = [...(spec.colorBy ? [spec.colorBy] : []), ...open.filter((key) => key !== styleKey)];
  const colorKeys = others.length ? others : [styleKey];
  const byMethod = colorKeys.join() === 'method';
  const together = colorKeys.includes(styleKey);

  const [first] = colorKeys;
  const ordered =
    colorKeys.length === 1 && first !== EXPERIMENT && cases.some((data) => typeof settingOf(data, first) === 'number');
  const sorted = ordered
    ? cases.toSorted((a, b) => Number(settingOf(a, first) ?? 0) - Number(settingOf(b, first) ?? 0))
    : cases;
  const groups = [...new Set(sorted.map((data) => caseText(data, colorKeys)))].filter(Boolean);
  const colors = colorsFor(groups.length, ordered);
  const colorOf = (data: CaseData): string =>
    byMethod ? methodStyle(data).color : (colors[groups.indexOf(caseText(data, colorKeys))] ?? INK);

  const dashes = Object.keys(DASHES) as Dash[];
  const styleValues = distinctValues(cases, styleKey).map(String);
  const lineOf = (data: CaseData): Pick<Style, 'dash' | 'marker'> => {
    const value = String(settingOf(data, styleKey));
    const dash =
      styleKey === 'method' ? methodStyle(data).dash : dashes[Math.max(0, styleValues.indexOf(value)) % dashes.length];
    return { dash, ...(Object.hasOwn(spec.styles, value) && spec.styles[value]) };
  };

  const showsStyle = !together && styleValues.length > 1;
  const of = (data: CaseData): Styled => ({
    color: colorOf(data),
    ...lineOf(data),
    label: caseText(data, telling) || METHODS[data.parameters.method].label,
    keys: [caseText(data, colorKeys), showsStyle ? settingText(data, styleKey) : ''].filter(Boolean),
  });
  const entries = (list: Drawing['legend']): Drawing['legend'] => [
    ...new Map(list.filter(({ key }) => key).map((entry) => [entry.key, entry])).values(),
  ];
  const colored = entries(
    sorted.map((data) => ({
      key: caseText(data, colorKeys),
      color: colorOf(data),
      ...(showsStyle ? { width: 2 } : lineOf(data)),
    })),
  );
  // A long ramp is explained by some of its steps.
  const every = Math.ceil(colored.length / MOST_ENTRIES);
  return {
    of,
    legend: [
      ...colored.filter((_, k) => k % every === 0 || k === colored.length - 1),
      ...(showsStyle
        ? entries(cases.map((data) => ({ key: settingText(data, styleKey), color: INK, ...lineOf(data) }))).slice(
            0,
            MOST_ENTRIES,
          )
        : []),
    ],
  };
}

// A swept key as an axis.
import { listed, quote, refuse, symbolOf } from '../../engine';
import { isGeometric } from '../marks/axes';
import { numberLabel } from '../marks/ticks';
import {
  EXPERIMENT,
  axisText,
  caseText,
  distinctValues,
  keyNamed,
  numbered,
  settingOf,
  tellingKeys,
  valueText,
} from './labels';
import type { AxisWish, CaseData } from './source';

const MOST_NAMES = 10;
const LONGEST_NAME = 16;

/** The key that goes across: the one asked for, or the first that `suits`. */
export function keyAcross(
  field: string,
  cases: CaseData[],
  asked: string | undefined,
  suits: (values: unknown[]) => boolean,
  what: string,
  taken: string[] = [],
): string {
  const fitting = (keys: string[]): string[] =>
    keys.filter((key) => !taken.includes(key) && suits(distinctValues(cases, key)));
  const swept = cases[0].swept;
  const place = (key: string): number =>
    (typeof distinctValues(cases, key)[0] === 'number' ? 0 : 1000) + (swept.includes(key) ? swept.indexOf(key) : 100);
  const candidates = fitting(tellingKeys(cases, taken).filter((key) => key !== EXPERIMENT)).sort(
    (a, b) => place(a) - place(b),
  );
  const [key] = asked === undefined ? candidates : fitting([keyNamed(field, asked, cases)]);
  return (
    key ??
    refuse(
      field,
      `${asked ? `${quote(asked)} does not take ${what} in these cases` : `no ${taken.length ? 'second key' : 'number'} differs between these cases`}. ${candidates.length ? `Use ${candidates.join(' or ')}.` : `Choose cases from a sweep over ${taken.length ? 'two keys' : 'tau, batchSize, particles or another number'}.`}`,
    )
  );
}

export interface KeyAxis extends AxisWish {
  /** What the axis's numbers stand for, where it has no room for names. */
  footnote?: string;
  /** Rising. */
  places: number[];
  /** NaN for a case that does not depend on the key. */
  placeOf(data: CaseData): number;
}

/** Numbers stand at their values, and anything else in a row. */
export function keyAxis(cases: CaseData[], key: string): KeyAxis {
  const values = distinctValues(cases, key);
  const label = axisText(key);
  if (key !== EXPERIMENT && values.every((value) => typeof value === 'number')) {
    const isShort = values.length <= 8 && values.every((value) => numberLabel(value).length <= 7);
    return {
      label,
      log: isGeometric(values),
      isGuessed: true,
      ticks: isShort ? values : undefined,
      places: values,
      placeOf: (data) => Number(settingOf(data, key)),
    };
  }
  const texts = values.map((value) => JSON.stringify(value));
  const names = values.map((value) => valueText(key, value));
  const isNumbered =
    key !== EXPERIMENT && (names.length > MOST_NAMES || names.some(({ length }) => length > LONGEST_NAME));
  return {
    label,
    log: false,
    ...(isNumbered ? numbered(label, names) : { names }),
    holds: [0.5, values.length + 0.5],
    places: values.map((_, k) => k + 1),
    placeOf: (data) => texts.indexOf(JSON.stringify(settingOf(data, key))) + 1 || NaN,
  };
}

/** The cases that have a place on the axes, and a note on the others. */
export function placedCases(
  all: CaseData[],
  hasPlace: (data: CaseData) => boolean,
  keys: string[],
): { cases: CaseData[]; notes: string[] } {
  const left = all.filter((data) => !hasPlace(data));
  const telling = left.length ? tellingKeys(all) : [];
  return {
    cases: all.filter(hasPlace),
    notes: left.length
      ? [
          `Left out, for having no ${keys.map(symbolOf).join(' or ')} that the axes can show: ${listed(left.map((data) => caseText(data, telling)))}.`,
        ]
      : [],
  };
}

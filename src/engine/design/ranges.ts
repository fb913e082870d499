// A sweep's numbers as people type them: a list, or a linear or geometric range.
import { quote, refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { count, numberFrom, suggestion } from '../base/text';

export const RANGE_HELP = '2, 4, 8  ·  0 to 1 step 0.25  ·  2 to 32 times 2  ·  1 to 9 in 5  ·  1 to 100 in 3 log';

function expand(
  field: string,
  text: string,
  from: number,
  to: number,
  kind: string,
  by: number,
  log: boolean,
): number[] {
  const geometric = log || kind === 'times';
  if (geometric && !(from > 0 && to > 0 && by > 0))
    refuse(field, `${quote(text)} is geometric, so its numbers must be above 0.`);
  const [forward, back] = geometric ? [Math.log, Math.exp] : [Number, Number];
  const span = forward(to) - forward(from);
  const step = kind === 'in' ? span / (by - 1) : Math.sign(span) * Math.abs(forward(by));
  const length = kind === 'in' ? by : span ? Math.floor(span / step + 1e-9) + 1 : 1;
  if (!(Number.isInteger(length) && length >= (kind === 'in' ? 2 : 1) && length <= LIMITS.cases))
    refuse(field, `${quote(text)} does not make from 2 to ${count(LIMITS.cases)} values. Change its last number.`);
  // Rounding noise is cut relative to the range, so that -0.3 + 3 × 0.1 is 0.
  const tidy = (value: number): number =>
    !geometric && Math.abs(value) < 1e-12 * Math.abs(span) ? 0 : Number(value.toPrecision(12));
  return Array.from({ length }, (_, k) => tidy(back(forward(from) + k * step)));
}

const GROUPED = /^\s*[+-]?[1-9]\d{0,2}(,\d{3})+\s*$/;

/** The question to ask of a number such as "1,000", which people read in two ways. */
export function doubtAbout(text: string, isListed = false): string | undefined {
  if (!GROUPED.test(text)) return undefined;
  const other = isListed ? text.trim().replaceAll(',', ', ') : text.trim().replace(',', '.');
  return `Is it ${text.trim().replaceAll(',', '')} or ${other}? Write one of those.`;
}

/** Says which word of a range is wrong. */
function refuseRange(field: string, text: string): never {
  const words = text.split(/\s+/);
  const places = [/\d/, /^to$/i, /\d/, /^(step|times|in)$/i, /\d/, /^log$/i];
  const wrong = words.findIndex((word, k) => !places[k]?.test(word));
  const problem =
    wrong < 0
      ? `${quote(text)} needs a number after ${quote(words.at(-1))}.`
      : `${quote(words[wrong])} does not belong there.${wrong === 3 ? ` ${suggestion(words[wrong], ['step', 'times', 'in'])}` : ''}`;
  return refuse(field, `${problem} Write a list or a range: ${RANGE_HELP}`);
}

/** With `whole`, a range is rounded to whole numbers. Semicolons let a list have decimal commas. */
export function parseValues(field: string, written: string, whole = false): number[] {
  const text = written.trim().replace(/^\[|\]$/g, '');
  const askAbout = (item: string, isListed: boolean): void => {
    const doubt = doubtAbout(item, isListed);
    if (doubt) refuse(field, `${quote(item)} can be read in two ways. ${doubt}`);
  };
  const read = (item: string): number => {
    askAbout(item, false);
    const value = numberFrom(item.replace(',', '.'));
    return Number.isFinite(value)
      ? value
      : refuse(field, `${quote(item)} is not a number. Write a list or a range: ${RANGE_HELP}`);
  };
  const range = /^(\S+)\s+to\s+(\S+)(?:\s+(step|times|in)\s+(\S+)(\s+log)?)?$/i.exec(text);
  if (range) {
    const [, from, to, kind = 'step', by = '1', log] = range;
    const span = Math.abs(read(from) - read(to));
    if (!range[3] && span > 0 && span < 1 - 1e-9)
      refuse(
        field,
        `${quote(text)} goes in steps of 1, and so has one value. Say how many it has, as in ${from} to ${to} in 4.`,
      );
    if (log && kind.toLowerCase() !== 'in') refuse(field, `${quote(text)} is not a range. Write one of ${RANGE_HELP}`);
    const values = expand(field, text, read(from), read(to), kind.toLowerCase(), read(by), log !== undefined);
    return whole ? [...new Set(values.map(Math.round))] : values;
  }
  if (/(^|\s)to(\s|$)/i.test(text)) refuseRange(field, text);
  const words = text.split(/,?[;\s]+/);
  // "64,128,256" is a list, but "2,048" and "1,500" may be one number.
  for (const word of words)
    if (words.length > 1 || /^\d,\d+$|,0/.test(word)) askAbout(word, whole || words.length === 1);
  // "0,1 0,2" and "0,1, 0,2" are two numbers each, and "2,4,8" is three.
  const items = text
    .split(/[;\s]/.test(text) ? /,?[;\s]+|,$/ : ',')
    .filter(Boolean)
    .flatMap((item) => (whole || item.includes('.') ? item.split(',') : item));
  if (!whole && /^-?0,\d+$/.test(text))
    refuse(field, `${quote(text)} could be one number or two. Write a decimal point, or a space after the comma.`);
  return items.length ? items.map(read) : refuse(field, `there is no value. Write a list or a range: ${RANGE_HELP}`);
}

/** One number in a form. A comma marks decimals, except that in a whole number it groups thousands, and "1,000" is no other number. */
export function typedNumber(text: string, whole = false): number | undefined {
  const grouped = whole && /^\s*[1-9]\d{0,2}([,. ]\d{3})+\s*$/.test(text);
  if (!grouped && doubtAbout(text)) return undefined;
  const value = numberFrom(grouped ? text.replace(/\D/g, '') : text.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

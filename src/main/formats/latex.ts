// A table for a paper, with booktabs's rules and with numbers rounded to their uncertainty.
import { count, plainSigns, refuse, spelled, symbolOf } from '../../engine';
import { printable } from './markup';
import type { Rows } from './rows';

const MOST_ROWS = 2000;

/** Of a number that has no uncertainty. */
const DIGITS = 6;

/** What is rounded to the place of the standard error. */
const ESTIMATES = ['mean', 'sd', 'low', 'high', 'min', 'q05', 'q25', 'median', 'q75', 'q95', 'max'];

const HEADS: Record<string, string> = {
  particles: '$N$',
  dimension: '$d$',
  batchSize: '$p$',
  tau: '$\\tau$',
  dt: '$\\Delta t$',
  t: '$t$',
  n: '$n$',
  mean: 'mean $\\pm$ s.e.',
  low: '95\\% interval',
  ...Object.fromEntries(['05', '25', '75', '95'].map((share) => [`q${share}`, `${Number(share)}\\%`])),
};

const SPECIAL: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After a row's \\, these would be read as its options.
  '[': '{[}',
  '*': '{*}',
  ℓ: '$\\ell$',
};

export function escapeTex(text: string): string {
  return plainSigns(printable(text)).replace(/[\\^~<>|[*ℓ&%$#_{}]|\p{Script=Greek}/gu, (character) => {
    if (Object.hasOwn(SPECIAL, character)) return SPECIAL[character];
    // TeX has no name for a Greek letter that looks like a Latin one.
    const name = spelled(character);
    if (/^([ABEZIKMNRTC]|[Oo]mi)/.test(name)) return name;
    return /^[a-z]+$/i.test(name) ? `$\\${name}$` : /\p{L}/u.test(character) ? character : `\\${character}`;
  });
}

/** Numbers to one decimal place, 10^`place`, with one power of ten outside if they need it. */
function toPlace(values: number[], place: number, join: (texts: string[]) => string): string {
  const size = Math.max(10 ** place, ...values.filter(Number.isFinite).map(Math.abs));
  const power = size >= 1e6 || size < 1e-3 ? Math.floor(Math.log10(size)) : 0;
  const texts = values.map((value) => {
    if (!Number.isFinite(value)) return `${value < 0 ? '-' : ''}\\infty`;
    const units = Math.round(value / 10 ** place);
    return (units * 10 ** (place - power) + 0).toFixed(Math.min(20, Math.max(0, power - place)));
  });
  const text = join(texts);
  if (!power || !values.some((value) => value && Number.isFinite(value)))
    return `$${power ? join(values.map((value, k) => (value ? texts[k] : '0'))) : text}$`;
  return `$${text.includes('\\pm') ? `(${text})` : text} \\times 10^{${power}}$`;
}

function plainCell(value: unknown): string {
  if (value === undefined || Number.isNaN(value)) return '--';
  if (typeof value !== 'number') return escapeTex(typeof value === 'string' ? value : JSON.stringify(value));
  if (!Number.isFinite(value)) return toPlace([value], 0, String);
  const [mantissa, power] = value
    .toExponential(DIGITS - 1)
    .split('e')
    .map(Number);
  if (Number.isSafeInteger(value)) return `$${value}$`;
  return power >= -4 && power < DIGITS
    ? `$${Number(value.toPrecision(DIGITS))}$`
    : `$${mantissa} \\times 10^{${power}}$`;
}

/** The standard error keeps two digits, and the statistics end where it does. */
function cellOf(name: string, values: Map<string, unknown>): string {
  const [value, sem, high] = [name, 'sem', 'high'].map((each) => values.get(each) as number);
  if (!values.has('sem') || !ESTIMATES.includes(name) || Number.isNaN(value)) return plainCell(value);
  // Where there is no mean, the quartiles tell how sure the quantiles are.
  const spread = sem || (Number(values.get('q75')) - Number(values.get('q25'))) / Math.sqrt(Number(values.get('n')));
  const isRounded = spread > 1e-14 * Math.abs(Number.isFinite(value) ? value : 0) && spread < Infinity;
  const unit = name === 'low' && !isRounded ? (high - value) / 4 : isRounded ? spread : 0;
  if (!(unit > 0)) return name === 'low' ? `[${plainCell(value)}, ${plainCell(high)}]` : plainCell(value);
  const place = Number(unit.toExponential(1).split('e')[1]) - 1;
  if (name === 'low') return toPlace([value, high], place, (texts) => `[${texts.join(', ')}]`);
  // A series that decays has quantiles far below its standard error, and they are not 0.
  if (name !== 'mean' && Math.abs(value) < 10 ** place) return plainCell(Number(value.toPrecision(2)));
  return toPlace(name === 'mean' && sem ? [value, sem] : [value], place, (texts) => texts.join(' \\pm '));
}

/** `parameters` are the columns that are stated once, in a comment, if all the rows have one value in them. */
export function latexLines({ header, blocks }: Rows, parameters: string[]): string[] {
  const rows: Map<string, unknown>[] = [];
  for (const { labels, counts = [], columns } of blocks) {
    for (let k = 0; k < (columns[0]?.length ?? 0); k++) {
      if (rows.length === MOST_ROWS)
        refuse(
          'out',
          `the table has more than ${count(MOST_ROWS)} rows, which no page holds. Choose with --case, --at or --replicate, or write .csv.`,
        );
      rows.push(
        new Map([...labels, ...counts, ...columns.map((column) => column?.[k])].map((value, c) => [header[c], value])),
      );
    }
  }
  const isConstant = (name: string): boolean =>
    new Set(rows.map((values) => JSON.stringify(values.get(name)))).size === 1;
  const constant = rows.length > 1 || header.includes('sem') ? parameters.filter(isConstant) : [];
  const joined = header.includes('sem') ? ['sem', 'high'] : [];
  const shown = header.filter((name) => !constant.includes(name) && !joined.includes(name));
  const headOf = (name: string): string =>
    Object.hasOwn(HEADS, name) && (joined.length || !ESTIMATES.includes(name))
      ? HEADS[name]
      : escapeTex(parameters.includes(name) ? symbolOf(name) : name);
  const stated = constant.map((name) => `${name} = ${JSON.stringify(rows[0].get(name))}`);
  return [
    '% Needs \\usepackage{booktabs}.',
    ...(stated.length ? [`% In every row: ${printable(stated.join(', '))}.`] : []),
    `\\begin{tabular}{${shown.map((name) => (typeof rows[0]?.get(name) === 'string' ? 'l' : 'r')).join('')}}`,
    '\\toprule',
    `${shown.map(headOf).join(' & ')} \\\\`,
    '\\midrule',
    ...rows.map((values) => `${shown.map((name) => cellOf(name, values)).join(' & ')} \\\\`),
    '\\bottomrule',
    '\\end{tabular}',
  ].map((line) => `${line}\n`);
}

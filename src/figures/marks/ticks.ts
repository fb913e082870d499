// Ticks depend on the range alone, so that the screen and a file have the same ones.
import type { Axis } from './figure';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export interface Tick {
  value: number;
  /** Empty for a minor tick. */
  label: string;
}

function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

export function numberLabel(value: number, digits = 12): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return '–';
  if (size === 0 || (size >= 1e-4 && size < 1e7)) return String(Number(value.toPrecision(digits))).replace('-', '−');
  const [mantissa, exponent] = size
    .toExponential(digits - 1)
    .split('e')
    .map(Number);
  return `${value < 0 ? '−' : ''}${mantissa === 1 ? '' : `${mantissa}×`}${powerOfTen(exponent)}`;
}

function linearTicks(min: number, max: number, most: number): Tick[] {
  const rough = (max - min) / most;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const step = magnitude * ([1, 2, 2.5, 5, 10].find((factor) => factor * magnitude >= rough * (1 - 1e-9)) ?? 10);
  const first = Math.ceil(min / step - 1e-9);
  const values = Array.from({ length: Math.min(50, Math.floor(max / step + 1e-9) - first + 1) || 0 }, (_, k) =>
    Number(((first + k) * step).toPrecision(14)),
  );
  const plain = step >= 1e-4 && Math.max(-min, max) < 1e7;
  const decimals = plain ? (String(Number(step.toPrecision(2))).split('.')[1]?.length ?? 0) : 0;
  return values.map((value) => ({
    value,
    label: plain ? value.toFixed(decimals).replace('-', '−') : numberLabel(value),
  }));
}

function logTicks(min: number, max: number, most: number, labelled: number[]): Tick[] {
  const [low, high] = [Math.log10(min), Math.log10(max)];
  const stride = Math.ceil((Math.floor(high) - Math.ceil(low) + 1) / (most + 1)) || 1;
  const ticks: Tick[] = [];
  for (let exponent = Math.floor(low); exponent <= high; exponent++) {
    for (const mantissa of stride > 1 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9]) {
      const value = Number(`${mantissa}e${exponent}`);
      const label =
        !labelled.includes(mantissa) || exponent % stride
          ? ''
          : `${mantissa > 1 ? `${mantissa}×` : ''}${powerOfTen(exponent)}`;
      if (value >= min && value <= max && (label || stride < 6)) ticks.push({ value, label });
    }
  }
  return ticks;
}

/** A scale can be read only from two labels or more, so finer ticks are tried until there are. */
export function ticksOf({ log, min, max, ticks, names }: Omit<Axis, 'label'>, most = 6): Tick[] {
  const isInside = ({ value }: Tick): boolean => value >= min && value <= max;
  if (names) return names.map((label, k) => ({ value: k + 1, label })).filter(isInside);
  const decades = log ? Math.log10(max) - Math.log10(min) : 0;
  const ways = [
    () => (ticks ?? []).map((value) => ({ value, label: numberLabel(value, 7) })).filter(isInside),
    () => (decades >= 1.5 ? logTicks(min, max, most, [1]) : []),
    () => (decades >= 0.5 ? logTicks(min, max, most, [1, 2, 5]) : []),
    () => linearTicks(min, max, log ? most - 2 : most),
    () => linearTicks(min, max, most + 2),
  ];
  let found: Tick[] = [];
  for (const way of ways) if ((found = way()).filter(({ label }) => label).length > 1) break;
  if (!log || decades >= 7) return found;
  // Their uneven steps show the scale, whichever values are labelled.
  const isFree = (value: number): boolean => found.every((tick) => Math.abs(Math.log(tick.value / value)) > 1e-9);
  const minor = logTicks(min, max, 8, []).filter(({ value }) => isFree(value));
  return [...found, ...minor].sort((a, b) => a.value - b.value);
}

/** Labels every second or third of them where they would touch. `room` is what a label needs, as a share of the axis. */
export function spacedOut<T extends { label: string }>(
  ticks: T[],
  shareOf: (tick: T) => number,
  room: (label: string) => number,
): T[] {
  const labelled = ticks.filter(({ label }) => label);
  for (let stride = 1; ; stride++) {
    const kept = labelled.filter((_, k) => k % stride === 0);
    const fits = kept.every(
      (tick, k) => k === 0 || shareOf(tick) - shareOf(kept[k - 1]) >= (room(tick.label) + room(kept[k - 1].label)) / 2,
    );
    if (fits || kept.length <= 2) return ticks.map((tick) => (kept.includes(tick) ? tick : { ...tick, label: '' }));
  }
}

export function outcomeText(value: number, digits: number): string {
  return value === Infinity ? 'never' : numberLabel(value, digits);
}

/** Cuts the long decimals of a geometric range, as far as leaves these texts different. */
export function shortening(texts: string[]): (text: string) => string {
  const cutTo = (digits: number) => (text: string) =>
    text.replace(/(?<== −?|^−?)\d+\.\d{8,}(?=$|[,:× ])/g, (number) =>
      String(Number(Number(number).toPrecision(digits))),
    );
  const digits = [3, 4, 6, 8].find((each) => new Set(texts.map(cutTo(each))).size === new Set(texts).size);
  return digits ? cutTo(digits) : String;
}

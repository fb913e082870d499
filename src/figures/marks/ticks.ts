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

function logTicks(min: number, max: number, most: number): Tick[] {
  const [low, high] = [Math.log10(min), Math.log10(max)];
  if (high - low < 0.5) return linearTicks(min, max, most - 2);
  const stride = Math.ceil((Math.floor(high) - Math.ceil(low) + 1) / (most + 1)) || 1;
  const labelled = high - low < 1.5 ? [1, 2, 5] : [1];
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

export function ticksOf({ log, min, max, ticks }: Pick<Axis, 'log' | 'min' | 'max' | 'ticks'>, most = 6): Tick[] {
  const given = ticks?.filter((value) => value >= min && value <= max) ?? [];
  if (given.length > 1) return given.map((value) => ({ value, label: numberLabel(value, 7) }));
  return log ? logTicks(min, max, most) : linearTicks(min, max, most);
}

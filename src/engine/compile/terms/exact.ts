// What vector code cannot do exactly, and so calls out for. Both use only arithmetic that is the same everywhere.
import { once } from '../../base/once';

const cell = new DataView(new ArrayBuffer(8));

export function bitsOfNumber(value: number): bigint {
  cell.setFloat64(0, value);
  return cell.getBigUint64(0);
}

export function numberOfBits(bits: bigint): number {
  cell.setBigUint64(0, bits);
  return cell.getFloat64(0);
}

export const powerOfTwo = (exponent: number): number => numberOfBits(BigInt(exponent + 1023) << 52n);

/** Enough for the largest double, and for the closest that one comes to a multiple of π/2. */
const PLACES = 1200n;

/** π/2 · 2^PLACES, by Machin's formula. */
const halfPi = once((): bigint => {
  const arctanOfInverse = (n: bigint): bigint => {
    let sum = 0n;
    for (let power = (1n << (PLACES + 16n)) / n, k = 1n; power; power /= -n * n, k += 2n) sum += power / k;
    return sum;
  };
  return (8n * arctanOfInverse(5n) - 2n * arctanOfInverse(239n)) >> 16n;
});

/** π/2 as a sum. The first three have 26 bits, so that their products with a quadrant's number are exact. */
export const halfPiParts = once((): number[] => {
  let left = halfPi();
  return [25n, 51n, 77n, 140n].map((places) => {
    const part = left >> (PLACES - places);
    left -= part << (PLACES - places);
    return Number(part) * powerOfTwo(-Number(places));
  });
});

/** 1/k! for `length` values of k from `first`. With a step of 2 the signs alternate, beginning with minus. */
export function inverseFactorials(first: number, step: 1 | 2, length: number): number[] {
  return Array.from({ length }, (_, place) => {
    let factorial = 1;
    for (let k = 2; k <= first + step * place; k++) factorial *= k;
    return (step === 2 && place % 2 === 0 ? -1 : 1) / factorial;
  });
}

/** (sin r − r)/r³ and (cos r − 1)/r² as series in r², for |r| ≤ π/4. */
export const SINE_SERIES = inverseFactorials(3, 2, 8);
export const COSINE_SERIES = inverseFactorials(2, 2, 8);

/** sin(x + quarters · π/2), however large x is. */
function farSine(x: number, quarters: number): number {
  if (!Number.isFinite(x)) return NaN;
  const whole = Math.trunc(x);
  const scaled = (BigInt(whole) << PLACES) + (BigInt(Math.round((x - whole) * powerOfTwo(60))) << (PLACES - 60n));
  const turns = (2n * scaled + (x < 0 ? -halfPi() : halfPi())) / (2n * halfPi());
  const r = Number((scaled - turns * halfPi()) >> (PLACES - 200n)) * powerOfTwo(-200);
  const quadrant = (Number(turns & 3n) + quarters) & 3;
  const series = (quadrant & 1 ? COSINE_SERIES : SINE_SERIES).reduceRight((sum, term) => sum * r * r + term);
  const value = quadrant & 1 ? 1 + r * r * series : r + r * r * r * series;
  return quadrant & 2 ? -value : value;
}

/** With the divisor's sign, as in NumPy. */
function mod(a: number, b: number): number {
  const rest = a % b;
  return rest && rest < 0 !== b < 0 ? rest + b : rest;
}

export const CALLED = { farSine, mod };

/** The vector code's own, of a pair's indices. The first has a network's or a draw's number added, times `PAIR_SHIFT`. */
export const OF_PAIR = ['edgeWeight', 'pairUniform', 'pairNormal'] as const;
export const PAIR_SHIFT = 2 ** 25;

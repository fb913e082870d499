// A costly function of the distance alone, as polynomials in r². A piece that is not exact to rounding holds
// NaN, and there the function is worked out in full.
import { Encloser, samplesSuffice } from '../../language/enclosure';
import type { Expression } from '../../language/formula';
import { v128, type Bytes, type ValueType } from './encoder';
import { powerOfTwo } from './exact';
import type { Term, Terms } from './terms';

const COEFFICIENTS = 8;

/** Each doubling of r² has 2^BITS pieces, from r = 2⁻¹⁴ to 2¹⁰. */
const BITS = 5;
const [LEAST_EXPONENT, DOUBLINGS] = [-28, 48];
const PIECES = DOUBLINGS << BITS;
const PIECE_SHIFT = 6;

/** Of the function's largest size in the piece. */
const TOLERANCE = 5e-14;

/** In pieces. */
const NEAR_ZERO = 1 << (BITS - 1);

/** The piece after the last takes every r² out of range. */
export const TABLE_BYTES = (PIECES + 1) << PIECE_SHIFT;

/** From −½ to ½, rounded so that they are the same everywhere. The odd ones are fitted, and all are tested. */
const POINTS = Array.from(
  { length: 2 * COEFFICIENTS + 1 },
  (_, k) => Math.round(4096 * Math.cos((Math.PI * k) / (2 * COEFFICIENTS))) / 8192,
);

export const SAMPLE_BYTES = 8 * PIECES * POINTS.length;

/** The values of r² at which the function is needed. */
export function samplePoints(): Float64Array {
  const points = new Float64Array(PIECES * POINTS.length);
  for (let doubling = 0, at = 0; doubling < DOUBLINGS; doubling++) {
    const width = powerOfTwo(LEAST_EXPONENT + doubling - BITS);
    for (let piece = 1 << BITS; piece < 2 << BITS; piece++)
      for (let k = 0; k < POINTS.length; k++) points[at++] = (piece + 0.5 + POINTS[k]) * width;
  }
  return points;
}

/** Divided differences, then Newton's form multiplied out (Björck and Pereyra). Returns the error that is allowed. */
function fitPiece(values: Float64Array, from: number, table: Float64Array, at: number): number {
  const middle = values[from + COEFFICIENTS];
  for (let k = 0; k < COEFFICIENTS; k++) table[at + k] = values[from + 2 * k + 1] - middle;
  for (let m = 1; m < COEFFICIENTS; m++)
    for (let k = COEFFICIENTS - 1; k >= m; k--)
      table[at + k] = (table[at + k] - table[at + k - 1]) / (POINTS[2 * k + 1] - POINTS[2 * (k - m) + 1]);
  for (let m = COEFFICIENTS - 2; m >= 0; m--)
    for (let k = m; k < COEFFICIENTS - 1; k++) table[at + k] -= POINTS[2 * m + 1] * table[at + k + 1];
  table[at] += middle;
  // Near a zero the function is itself only exact beside the terms that cancel there.
  const [before, after] = [values[from - NEAR_ZERO * POINTS.length], values[from + NEAR_ZERO * POINTS.length]];
  let [error, size] = [0, before * after < 0 ? Math.min(Math.abs(before), Math.abs(after)) + Math.abs(middle) : 0];
  for (let point = 0; point < POINTS.length; point++) {
    let value = 0;
    for (let k = COEFFICIENTS - 1; k >= 0; k--) value = value * POINTS[point] + table[at + k];
    error = Math.max(error, Math.abs(value - values[from + point]));
    size = Math.max(size, Math.abs(value));
  }
  if (!(error <= TOLERANCE * size && size < Infinity)) table[at] = NaN;
  return TOLERANCE * size;
}

/** From the function's values at `samplePoints`. Its `formula` shows where those have missed something. */
export function fitTable(values: Float64Array, formula?: Expression): Float64Array {
  const table = new Float64Array(TABLE_BYTES / 8).fill(NaN);
  const bounds = formula === undefined ? undefined : new Encloser(formula);
  for (let piece = 0; piece < PIECES; piece++) {
    const at = piece << (PIECE_SHIFT - 3);
    const allowed = fitPiece(values, piece * POINTS.length, table, at);
    const width = powerOfTwo(LEAST_EXPONENT + (piece >> BITS) - BITS);
    const from = ((1 << BITS) + (piece % (1 << BITS))) * width;
    if (bounds && !Number.isNaN(table[at]) && !samplesSuffice(bounds, from, from + width, allowed)) table[at] = NaN;
  }
  return table;
}

/** The function of `square` by table number `table`, and by `direct` where that has none. */
export function tabulated(t: Terms, table: number, square: Term, direct: Term): Term {
  const mantissa = t.make('and', [t.make('shiftLeft', [square], BITS), t.bits(2n ** 52n - 1n)]);
  const offset = t.sub(t.make('or', [mantissa, 1]), 1.5);
  const place = t.make('and', [
    t.make('shiftRight', [square], 52 - BITS - PIECE_SHIFT),
    t.bits(-1n << BigInt(PIECE_SHIFT)),
  ]);
  const first = t.bits(BigInt((1023 + LEAST_EXPONENT) << (BITS + PIECE_SHIFT)));
  const value = t.make(
    'table',
    [t.make('subBits', [place, first]), t.bits(BigInt(PIECES << PIECE_SHIFT)), offset, t.mul(offset, offset)],
    table,
  );
  return t.rarely(t.make('ne', [value, value]), direct, value);
}

/** Takes a `table` term's arguments. Each lane's piece is summed with its even terms in one lane, and its odd ones in the other. */
export function lookUp(
  keep: (type: ValueType, value: Bytes) => Bytes,
  [place, last, offset, square]: Bytes[],
  address: number,
): Bytes {
  const within = keep('v128', v128.apply('minWords', place, last));
  const [first, second] = [0, 1].map((lane) => {
    const piece = keep('i32', v128.word(within, 2 * lane));
    const z = keep('v128', v128.pick(square, square, lane));
    let sum = v128.load(piece, address + 8 * (COEFFICIENTS - 2));
    for (let k = COEFFICIENTS - 4; k >= 0; k -= 2)
      sum = v128.apply('add', v128.apply('mul', sum, z), v128.load(piece, address + 8 * k));
    return keep('v128', sum);
  });
  return v128.apply('add', v128.pick(first, second, 0), v128.apply('mul', offset, v128.pick(first, second, 1)));
}

// A costly kernel as polynomials of degree 7 in r², 32 to each doubling, so that no formula costs more
// than a look-up. A piece is fitted when first needed, and kept only if it is exact to rounding.
import { allocate } from '../../../machine/wasm/memory';
import { runJob, thread, threads } from '../../../machine/wasm/team';
import { add, both, get, highs, low, lows, mul, put, square, sub } from '../../../machine/wasm/vector';
import { BLOCK, squares } from './block';

const TERMS: usize = 8;
const PIECE_BYTES: usize = TERMS << 3;

/** The pieces cover r² from 2⁻¹²⁸ to 2¹²⁸. The first also takes all below, and the last all above. */
const FIRST = (1023 - 128) << 5;
const PIECES: usize = 256 << 5;
const UNFITTED: i64 = -1;
const TOLERANCE = 12 * f64.EPSILON;

/** A mask of the mantissa, 1, and 1.5, each in two lanes. */
const CONSTANTS = memory.data<i64>(
  [
    0x000fffffffffffff, 0x000fffffffffffff, 0x3ff0000000000000, 0x3ff0000000000000, 0x3ff8000000000000,
    0x3ff8000000000000,
  ],
  16,
);

let keptSquares: usize = 0;
let missedValues: usize = 0;
let missedPlaces: usize = 0;
let abscissas: usize = 0;

/** Computes what the table at hand stands for, on so many bytes of the block, and returns where the values are. */
let evaluate: (bytes: usize) => usize = (bytes: usize): usize => bytes;
let tables: i32 = 0;

/** The driver's job that bounds a piece, or −1. It is handed the table's number, the piece's ends and its value. */
let bounding: i32 = -1;

export function beginTables(inFull: (bytes: usize) => usize): void {
  evaluate = inFull;
  tables = 0;
  bounding = -1;
}

export function boundTables(job: i32): void {
  bounding = job;
}

/** Returns this thread's table, which has its number after the pieces. Its room for mending serves every table. */
export function allocateTable(): usize {
  const bytes = PIECES * PIECE_BYTES + BLOCK * 20 + 320;
  const own = allocate(bytes * threads) + bytes * thread;
  store<i32>(own + PIECES * PIECE_BYTES, tables++);
  keptSquares = own + PIECES * PIECE_BYTES + 64;
  missedValues = keptSquares + (BLOCK << 3);
  missedPlaces = missedValues + (BLOCK << 3);
  abscissas = missedPlaces + (BLOCK << 2);
  memory.fill(own, 255, PIECES * PIECE_BYTES);
  return own;
}

function pieceAt(base: usize, at: usize): usize {
  return base + <usize>min<i32>(max<i32>(<i32>(load<u32>(at, 4) >> 15) - FIRST, 0), <i32>PIECES - 1) * PIECE_BYTES;
}

/** Where each value lies in its piece, from −½ to ½. */
function offsets(s: v128): v128 {
  return sub(v128.or(v128.and(i64x2.shl(s, 5), get(CONSTANTS)), get(CONSTANTS + 16)), get(CONSTANTS + 32));
}

/** The even terms in one lane and the odd ones in the other. */
function halves(piece: usize, z: v128): v128 {
  return add(
    v128.load(piece),
    mul(z, add(v128.load(piece, 16), mul(z, add(v128.load(piece, 32), mul(z, v128.load(piece, 48)))))),
  );
}

function lookUp(piece: usize, s: f64): f64 {
  const u = offsets(both(s));
  const sums = halves(piece, square(u));
  return low(add(sums, mul(u, highs(sums, sums))));
}

function term(at: usize, k: usize): f64 {
  return load<f64>(at + (k << 3));
}
function setTerm(at: usize, k: usize, value: f64): void {
  store<f64>(at + (k << 3), value);
}

/** Interpolates at Chebyshev nodes, then tests between them and at both ends. */
function fit(table: usize, piece: usize): void {
  const index = (piece - table) / PIECE_BYTES;
  const start = (<i64>(index + FIRST)) << 47;
  for (let k: usize = 0; k <= 2 * TERMS; k++) {
    const fraction = 0.5 + 0.5 * Math.cos((Math.PI * <f64>k) / <f64>(2 * TERMS));
    const s = reinterpret<f64>(start + <i64>(fraction * <f64>(((<i64>1) << 47) - 1)));
    setTerm(abscissas, k, index == 0 && k == 2 * TERMS ? 0 : s);
  }
  memory.copy(squares, abscissas, (2 * TERMS + 1) << 3);
  const values = evaluate((2 * TERMS + 1) << 3);
  const nodes = abscissas + 144;
  for (let k: usize = 0; k < TERMS; k++) {
    setTerm(nodes, k, low(offsets(both(term(abscissas, 2 * k + 1)))));
    setTerm(piece, k, term(values, 2 * k + 1) - term(values, TERMS));
  }
  // Divided differences, then Newton's form multiplied out (Björck and Pereyra).
  for (let m: usize = 1; m < TERMS; m++) {
    for (let k = TERMS - 1; k >= m; k--)
      setTerm(piece, k, (term(piece, k) - term(piece, k - 1)) / (term(nodes, k) - term(nodes, k - m)));
  }
  for (let m = TERMS - 1; m-- > 0;) {
    for (let k = m; k < TERMS - 1; k++) setTerm(piece, k, term(piece, k) - term(nodes, m) * term(piece, k + 1));
  }
  setTerm(piece, 0, term(piece, 0) + term(values, TERMS));
  let exact = index < PIECES - 1;
  for (let k: usize = 0; k <= 2 * TERMS; k++) {
    if (!(abs(lookUp(piece, term(abscissas, k)) - term(values, k)) <= TOLERANCE * abs(term(values, k)))) exact = false;
  }
  if (!exact) setTerm(piece, 0, NaN);
  else if (bounding >= 0) {
    setTerm(nodes, 0, <f64>load<i32>(table + PIECES * PIECE_BYTES));
    setTerm(nodes, 1, term(abscissas, 2 * TERMS));
    setTerm(nodes, 2, term(abscissas, 0));
    setTerm(nodes, 3, term(piece, 0));
    runJob(<usize>bounding, nodes);
    setTerm(piece, 0, term(nodes, 3));
  }
}

/** Fits the pieces that are new, and computes in full what no piece gives. */
function mend(table: usize, out: usize, bytes: usize): void {
  memory.copy(keptSquares, squares, bytes);
  let missed: usize = 0;
  for (let k: usize = 0; k < bytes; k += 8) {
    if (!isNaN(load<f64>(out + k))) continue;
    setTerm(missedValues, missed, load<f64>(squares + k));
    store<usize>(missedPlaces + (missed++ << 2), out + k);
  }
  let left: usize = 0;
  for (let m: usize = 0; m < missed; m++) {
    const piece = pieceAt(table, missedValues + (m << 3));
    const place = load<usize>(missedPlaces + (m << 2));
    if (load<i64>(piece) == UNFITTED) fit(table, piece);
    store<f64>(place, lookUp(piece, term(missedValues, m)));
    if (!isNaN(load<f64>(place))) continue;
    setTerm(missedValues, left, term(missedValues, m));
    store<usize>(missedPlaces + (left++ << 2), place);
  }
  memory.copy(squares, missedValues, left << 3);
  const values = evaluate(left << 3);
  for (let m: usize = 0; m < left; m++) store<f64>(load<usize>(missedPlaces + (m << 2)), term(values, m));
  memory.copy(squares, keptSquares, bytes);
}

export function tableBlock(table: usize, out: usize, bytes: usize): void {
  const base = table,
    input = squares;
  let missing = both(0);
  for (let k: usize = 0; k < bytes; k += 16) {
    const u = offsets(get(input + k));
    const z = square(u);
    const first = halves(pieceAt(base, input + k), lows(z, z));
    const second = halves(pieceAt(base, input + k + 8), highs(z, z));
    const result = add(lows(first, second), mul(u, highs(first, second)));
    missing = v128.or(missing, f64x2.ne(result, result));
    put(out + k, result);
  }
  if (v128.any_true(missing)) mend(table, out, bytes);
}

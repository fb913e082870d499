// Evaluates the kernel on a block of squared distances. A kernel is a list of instructions over slots,
// each slot a block, so the forces never need to know which kernel it is.
import { Operation } from '../../codes';
import { allocate } from '../../../machine/wasm/memory';
import { thread, threads } from '../../../machine/wasm/team';
import { add, both, get, mul, put, sub } from '../../../machine/wasm/vector';
import { BLOCK, placeBlock, squares } from './block';
import { expBlock, logBlock } from './elementary';
import { paperKernelBlock, setPaperLength } from './paper-kernel';
import { allocateTable, beginTables, tableBlock } from './table';

/** A little more than a block, so that slots do not compete for the same cache sets. */
const SLOT_BYTES: usize = (BLOCK << 3) + 320;

/** The bytes of an instruction: its operation, out, a, b, and a table's address. */
const INSTRUCTION: usize = 20;

/** Whether the program is that kernel and nothing else, for which some forces have loops of their own. */
export let isPaperKernel = false;

let program: usize = 0;
let programEnd: usize = 0;

/** The table instruction being carried out. */
let tabulating: usize = 0;

export function allocateProgram(slots: usize, instructions: usize, resultSlot: usize): void {
  const bytes = slots * SLOT_BYTES + ((instructions * INSTRUCTION + 63) & ~63);
  const own = allocate(bytes * threads) + bytes * thread;
  placeBlock(own, own + resultSlot * SLOT_BYTES);
  beginTables(evaluate);
  isPaperKernel = false;
  program = programEnd = squares + slots * SLOT_BYTES;
}

export function setConstant(slot: usize, value: f64): void {
  for (let k: usize = 0; k < BLOCK << 3; k += 16) put(squares + slot * SLOT_BYTES + k, both(value));
}

export function addInstruction(operation: i32, out: usize, a: usize, b: usize): void {
  if (operation == Operation.Table) store<usize>(programEnd, allocateTable(), 16);
  if (operation == Operation.PaperKernel) setPaperLength(load<f64>(squares + b * SLOT_BYTES));
  isPaperKernel = operation == Operation.PaperKernel;
  store<i32>(programEnd, operation);
  store<usize>(programEnd, squares + out * SLOT_BYTES, 4);
  store<usize>(programEnd, squares + a * SLOT_BYTES, 8);
  store<usize>(programEnd, operation == Operation.Table ? b * INSTRUCTION : squares + b * SLOT_BYTES, 12);
  programEnd += INSTRUCTION;
}

function execute(operation: i32, out: usize, a: usize, b: usize, bytes: usize): void {
  let k: usize = 0;
  switch (operation) {
    case Operation.Add:
      for (; k < bytes; k += 16) put(out + k, add(get(a + k), get(b + k)));
      break;
    case Operation.Subtract:
      for (; k < bytes; k += 16) put(out + k, sub(get(a + k), get(b + k)));
      break;
    case Operation.Multiply:
      for (; k < bytes; k += 16) put(out + k, mul(get(a + k), get(b + k)));
      break;
    case Operation.Divide:
      for (; k < bytes; k += 16) put(out + k, f64x2.div(get(a + k), get(b + k)));
      break;
    case Operation.Min:
      for (; k < bytes; k += 16) put(out + k, f64x2.min(get(a + k), get(b + k)));
      break;
    case Operation.Max:
      for (; k < bytes; k += 16) put(out + k, f64x2.max(get(a + k), get(b + k)));
      break;
    case Operation.Less:
      for (; k < bytes; k += 16) put(out + k, v128.and(both(1), f64x2.lt(get(a + k), get(b + k))));
      break;
    case Operation.LessOrEqual:
      for (; k < bytes; k += 16) put(out + k, v128.and(both(1), f64x2.le(get(a + k), get(b + k))));
      break;
    case Operation.Sqrt:
      for (; k < bytes; k += 16) put(out + k, f64x2.sqrt(get(a + k)));
      break;
    case Operation.Abs:
      for (; k < bytes; k += 16) put(out + k, f64x2.abs(get(a + k)));
      break;
    case Operation.RefuseNegative:
      for (; k < bytes; k += 16) put(out + k, v128.or(get(a + k), f64x2.lt(get(a + k), both(0))));
      break;
    case Operation.Exp:
      expBlock(out, a, b, bytes);
      break;
    case Operation.Log:
      logBlock(out, a, bytes);
      break;
    case Operation.Power:
      for (; k < bytes; k += 8) store<f64>(out + k, Math.pow(load<f64>(a + k), load<f64>(b + k)));
      break;
    case Operation.Sin:
      for (; k < bytes; k += 8) store<f64>(out + k, Math.sin(load<f64>(a + k)));
      break;
    case Operation.Cos:
      for (; k < bytes; k += 8) store<f64>(out + k, Math.cos(load<f64>(a + k)));
      break;
    case Operation.Atan:
      for (; k < bytes; k += 8) store<f64>(out + k, Math.atan(load<f64>(a + k)));
      break;
    default:
      unreachable();
  }
}

function executeAll(from: usize, to: usize, bytes: usize): void {
  for (let at = from; at < to; at += INSTRUCTION) {
    const operation = load<i32>(at);
    const out = load<usize>(at, 4);
    const a = load<usize>(at, 8);
    const b = load<usize>(at, 12);
    if (operation == Operation.Table) {
      tabulating = at;
      tableBlock(load<usize>(at, 16), out, bytes);
      at += b;
    } else if (operation == Operation.PaperKernel) paperKernelBlock(out, a, bytes);
    else execute(operation, out, a, b, bytes);
  }
}

/** Computes what the table stands for, and returns where the values are. */
function evaluate(bytes: usize): usize {
  const first = tabulating + INSTRUCTION;
  executeAll(first, first + load<usize>(tabulating, 12), bytes);
  return load<usize>(tabulating, 8);
}

/** Leaves `squares` spoiled. */
export function psi(bytes: usize): void {
  executeAll(program, programEnd, (bytes + 15) & ~15);
}

// Writes the observables of each replicate into its series, by [replicate][column][record].
import { allocate } from '../../machine/wasm/memory';
import { group, particleBytes, particles, state } from '../../machine/wasm/system';
import { COLUMN_BYTES, ColumnKind } from '../codes';
import { endOf, kindOf, mayBeEmpty, offsetOf, stepOf } from './column';
import { allocateDiameter, diameter } from './diameter';
import { clockError, errorOf } from './errors';
import { allocateMoments, means, measureMoments, spreadOf } from './moments';

/** Growth by this factor, of a spread that can only shrink, is a numerical blow-up. */
const BLOW_UP = 1e12;

const COLUMN = <usize>COLUMN_BYTES;

/** The fields are described first, and then the columns. */
let fields: usize = 0;
let fieldCount: usize = 0;
let contracting: usize = 0;
let columns: usize = 0;
let records: usize = 0;
let series: usize = 0;

/** For each replicate: the record at which it diverged or −1, a bit for each unsound field, and the column. */
let failures: usize = 0;

/** For each replicate, the means at t = 0 and then the ssd that counts as a blow-up. */
let beginnings: usize = 0;

export function allocateRecords(
  descriptions: usize,
  numberOfFields: usize,
  fieldBytes: usize,
  contractingField: usize,
  columnCount: usize,
  recordCount: usize,
  seriesAt: usize,
  failuresAt: usize,
): void {
  fields = descriptions;
  fieldCount = numberOfFields;
  contracting = contractingField;
  columns = columnCount;
  records = recordCount;
  series = seriesAt;
  failures = failuresAt;
  beginnings = allocate(group * (particleBytes + 16));
  allocateMoments(fieldBytes);
  allocateDiameter();
}

/** |mean − origin|², the origin being zero when its address is. */
function meanSquared(column: usize, origin: usize): f64 {
  let sum = 0.0;
  for (let c = offsetOf(column); c < endOf(column); c += stepOf(column)) {
    const gap = load<f64>(means + c) - (origin ? load<f64>(origin + c) : 0);
    sum += gap * gap;
  }
  return sum;
}

function ssdOf(column: usize): f64 {
  return spreadOf(column) / <f64>particles;
}

function observe(column: usize, g: usize, z: usize, beginning: usize, out: usize): f64 {
  switch (kindOf(column)) {
    case ColumnKind.Ssd:
      return ssdOf(column);
    case ColumnKind.Error:
      return errorOf(z, column);
    case ColumnKind.Diameter:
      return diameter(z, column);
    case ColumnKind.BatchError:
      return clockError(z, g, column, true);
    case ColumnKind.ClockError:
      return clockError(z, g, column, false);
    case ColumnKind.Drift:
      return sqrt(meanSquared(column, beginning));
    case ColumnKind.Energy:
      return ssdOf(column) / 4 + meanSquared(column, 0) / 2;
    case ColumnKind.Written:
      return load<f64>(out);
    default:
      return load<f64>(means + offsetOf(column));
  }
}

/** A bit for each field that is not finite, or has blown up. */
function unsoundFields(limit: usize, atStart: bool): u32 {
  let unsound: u32 = 0;
  for (let k: usize = 0; k < fieldCount; k++) {
    const field = fields + k * COLUMN;
    if (k == contracting && atStart) store<f64>(limit, BLOW_UP * ssdOf(field));
    if (!(k == contracting ? ssdOf(field) <= load<f64>(limit) : isFinite(spreadOf(field)))) unsound |= 1 << (<u32>k);
  }
  return unsound;
}

/** From its first unsound record on, a replicate's series is NaN. */
function recordOne(g: usize, index: usize): bool {
  const z = state + g * particles * particleBytes;
  const failure = failures + g * 12;
  const beginning = beginnings + g * (particleBytes + 16);
  if (index > 0 && load<i32>(failure) >= 0) return false;
  measureMoments(z);
  if (index == 0) {
    store<i32>(failure, -1);
    memory.copy(beginning, means, particleBytes);
  }
  const out = series + ((g * columns * records + index) << 3);
  const unsound = unsoundFields(beginning + particleBytes, index == 0);
  let done: usize = 0;
  for (; !unsound && done < columns; done++) {
    const column = fields + (fieldCount + done) * COLUMN;
    const value = observe(column, g, z, beginning, out + ((done * records) << 3));
    store<f64>(out + ((done * records) << 3), value);
    if (!isFinite(value) && !mayBeEmpty(column)) break;
  }
  if (!unsound && done == columns) return true;
  store<i32>(failure, <i32>index);
  store<u32>(failure, unsound, 4);
  store<usize>(failure, done, 8);
  for (let column: usize = 0; column < columns; column++) {
    for (let k: usize = 0; k < records - index; k++) store<f64>(out + ((column * records + k) << 3), NaN);
  }
  return false;
}

/** Returns whether any of the replicates is still sound. */
export function record(replicates: usize, index: usize): bool {
  let sound = false;
  for (let g: usize = 0; g < replicates; g++) if (recordOne(g, index)) sound = true;
  return sound;
}

// Writes the observables of each replicate into its series, by [replicate][column][record].
import { ObservableCode } from '../../codes';
import { allocate } from '../memory';
import { dimension, group, particleBytes, particles, state } from '../setting';
import { high, low } from '../vector';
import { allocateDiameter, diameter } from './diameter';
import { clockErrors, errors } from './errors';
import { allocateMoments, means, measureMoments } from './moments';

/** The model can only shrink ssdV, so growth by this factor is a numerical blow-up. */
const BLOW_UP = 1e12;

export let columnCodes: usize = 0;
export let series: usize = 0;

/** For each replicate, the record at which it diverged, or −1. */
export let failures: usize = 0;

let columns: usize = 0;
let records: usize = 0;

/** For each replicate, the means at t = 0 and then the ssdV that counts as a blow-up. */
let beginnings: usize = 0;

export function allocateRecords(columnCount: usize, recordCount: usize): void {
  columns = columnCount;
  records = recordCount;
  columnCodes = allocate(columns << 2);
  series = allocate((group * columns * records) << 3);
  failures = allocate(group << 2);
  beginnings = allocate(group * (particleBytes + 16));
  allocateMoments();
  allocateDiameter();
}

/** |V̄ − origin|², the origin being zero when its address is. */
function momentumSquared(origin: usize): f64 {
  let sum = 0.0;
  for (let c: usize = 0; c < dimension << 4; c += 16) {
    const gap = load<f64>(means + c, 8) - (origin ? load<f64>(origin + c, 8) : 0);
    sum += gap * gap;
  }
  return sum;
}

function observe(code: i32, g: usize, z: usize, ssd: v128, beginning: usize): f64 {
  switch (code) {
    case ObservableCode.SsdX:
      return low(ssd);
    case ObservableCode.SsdV:
      return high(ssd);
    case ObservableCode.ErrorX:
      return low(errors(z));
    case ObservableCode.ErrorV:
      return high(errors(z));
    case ObservableCode.DiameterX:
      return diameter(z, 0);
    case ObservableCode.DiameterV:
      return diameter(z, 1);
    case ObservableCode.BatchErrorV:
      return low(clockErrors(z, g));
    case ObservableCode.ClockErrorV:
      return high(clockErrors(z, g));
    case ObservableCode.MomentumDrift:
      return sqrt(momentumSquared(beginning));
    case ObservableCode.Energy:
      return high(ssd) / 4 + momentumSquared(0) / 2;
    default:
      return load<f64>(means + ((code - ObservableCode.Momentum) << 4), 8);
  }
}

/** Returns whether the replicate is still sound. From its first unsound record on, its series is NaN. */
export function record(g: usize, index: usize): bool {
  const z = state + g * particles * particleBytes;
  const failure = failures + (g << 2);
  const beginning = beginnings + g * (particleBytes + 16);
  if (index > 0 && load<i32>(failure) >= 0) return false;
  const ssd = measureMoments(z);
  if (index == 0) {
    store<i32>(failure, -1);
    memory.copy(beginning, means, particleBytes);
    store<f64>(beginning + particleBytes, BLOW_UP * high(ssd));
  }
  const out = series + ((g * columns * records + index) << 3);
  let sound = isFinite(low(ssd)) && high(ssd) <= load<f64>(beginning + particleBytes);
  for (let column: usize = 0; sound && column < columns; column++) {
    const value = observe(load<i32>(columnCodes + (column << 2)), g, z, ssd, beginning);
    store<f64>(out + ((column * records) << 3), value);
    sound = isFinite(value);
  }
  if (sound) return true;
  store<i32>(failure, <i32>index);
  for (let column: usize = 0; column < columns; column++) {
    for (let k: usize = 0; k < records - index; k++) store<f64>(out + ((column * records + k) << 3), NaN);
  }
  return false;
}

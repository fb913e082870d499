// Takes the observables of replicates side by side, and notices when one diverges.
import type { Model, Stage } from '../case/model';
import type { Observable } from '../case/observables';
import { periodOfRecord, recordsOf, timeOfPeriod, valuesOf, type CommonParameters } from '../case/parameters';
import type { Drawn } from '../methods/method';
import { COLUMN_BYTES, ColumnKind } from './codes';

interface Code {
  allocateRecords(
    descriptions: number,
    fields: number,
    contracting: number,
    columns: number,
    records: number,
    series: number,
    failures: number,
  ): void;
  allocateErrors(reference: number, path: number, pathFrames: number): void;
  resetClocks(): void;
  tickClocks(drawn: number, length: number): void;
  record(replicates: number, index: number): number;
}

export interface Failure {
  replicate: number;
  /** The first recorded time at which the run was unsound. Its series is NaN from there. */
  t: number;
  cause: string;
}

/** What a case reads of its reference. */
export interface ReferenceNeed {
  fields: string[];
  /** Every period is kept, and some past the end, for the particles' own clocks. */
  clocks: boolean;
  frames: number;
}

const KINDS: Record<Observable['kind'], ColumnKind> = {
  ssd: ColumnKind.Ssd,
  error: ColumnKind.Error,
  diameter: ColumnKind.Diameter,
  batchError: ColumnKind.BatchError,
  clockError: ColumnKind.ClockError,
  drift: ColumnKind.Drift,
  energy: ColumnKind.Energy,
  mean: ColumnKind.Mean,
};

export class Recorder {
  /** Before each record, give it the reference's rows at that time. */
  readonly reference: Float64Array;
  /** Where clocks are kept, give it the reference's velocities at every period. */
  readonly path: Float64Array;
  private readonly wasm: Code;
  private readonly series: Float64Array;
  private readonly verdicts: Int32Array;

  constructor(
    { machine, system }: Stage,
    private readonly model: Model,
    private readonly parameters: CommonParameters,
    need: ReferenceNeed | undefined,
  ) {
    this.wasm = machine.code<Code>();
    const { places } = model.layout();
    const names = model.fields.map(({ name }) => name);
    const doubles = (length: number): Float64Array => machine.doubles(machine.allocate(8 * length), length);
    const columns = [
      ...names.map((field): Pick<Observable, 'kind' | 'field' | 'component'> => ({ kind: 'ssd', field })),
      ...parameters.observables.map((name) => model.observables[name]),
    ];
    const descriptions = machine.allocate(columns.length * COLUMN_BYTES);
    columns.forEach(({ kind, field, component = 0 }, k) => {
      const { offset, step, width, period } = places[field];
      const at = descriptions + k * COLUMN_BYTES;
      machine.integers(at, 4).set([KINDS[kind], 8 * (offset + component * step), 8 * step, width]);
      machine.doubles(at + 16, 1)[0] = period;
    });
    this.series = doubles(system.replicates * valuesOf(parameters));
    this.verdicts = machine.integers(machine.allocate(12 * system.replicates), 3 * system.replicates);
    this.wasm.allocateRecords(
      descriptions,
      names.length,
      names.indexOf(model.contracting ?? ''),
      parameters.observables.length,
      recordsOf(parameters),
      this.series.byteOffset,
      this.verdicts.byteOffset,
    );
    const frames = need?.clocks ? need.frames : 0;
    this.reference = doubles(need ? system.particles * system.stride : 0);
    this.path = doubles(frames && frames * system.particles * places.v.width);
    this.wasm.allocateErrors(need ? this.reference.byteOffset : 0, this.path.byteOffset, frames);
  }

  begin(): void {
    this.wasm.resetClocks();
  }

  /** Hears who was advanced in a period. */
  tick({ list, length }: Drawn): void {
    if (this.path.length) this.wasm.tickClocks(list, length);
  }

  /** Returns whether any of the replicates is still sound. */
  record(replicates: number, index: number): boolean {
    return this.wasm.record(replicates, index) !== 0;
  }

  /** By [replicate][observable][record]. The next run overwrites it. */
  seriesOf(replicates: number): Float64Array {
    return this.series.subarray(0, replicates * valuesOf(this.parameters));
  }

  failures(first: number, replicates: number): Failure[] {
    const { model, parameters } = this;
    const failures: Failure[] = [];
    for (let g = 0; g < replicates; g++) {
      if (this.verdicts[3 * g] < 0) continue;
      const [record, unsound, column] = this.verdicts.subarray(3 * g, 3 * g + 3);
      const fields = model.fields.filter((_, k) => (unsound >> k) & 1).map(({ name }) => name);
      failures.push({
        replicate: first + g,
        t: timeOfPeriod(parameters, periodOfRecord(parameters, record)),
        cause: model.causeOf({ fields, observable: unsound ? undefined : parameters.observables[column] }),
      });
    }
    return failures;
  }
}

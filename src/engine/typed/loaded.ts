// A program on a machine: its arrays, constants and tables, and its loops once they are called.
import type { Stage } from '../case/model';
import type { Arrays, Loop } from '../compile/loop';
import type { ParticleLoop } from '../compile/particle-loops';
import type { Pass } from '../compile/pass';
import type { Program } from '../compile/program';
import { SAMPLE_BYTES, fitTable, samplePoints } from '../compile/terms/table';
import { FIXED_AREA } from '../machine/machine';

/** Threads take this many particles at a time. */
export const CHUNK = 2048;

/** The arguments of a `ParticleLoop` after `list`, `count` and `size`. */
export type Call = [rows: number, from: number, to: number, t: number, partners: number, reach: number, stage: number];

export class Loaded {
  readonly arrays: Arrays;
  readonly held: Float64Array;
  /** For a pass over a whole replicate. */
  readonly rows: number;
  private readonly instances = new Map<object, unknown>();
  private readonly inChunks: (chunks: number, args: number[]) => void;

  /** `slopes` is where RK4 sums its rates. */
  constructor(
    readonly stage: Stage,
    readonly program: Program,
    slopes = 0,
  ) {
    const { machine, system, state } = stage;
    const { strides, constants, tables, rowBytes } = program;
    const held = machine.allocate(8 * system.replicates * strides.held);
    this.held = machine.doubles(held, system.replicates * strides.held);
    this.arrays = {
      state,
      slopes,
      held,
      draws: machine.allocate(8 * system.replicates * system.particles * strides.draws),
    };
    this.rows = machine.allocate(Math.ceil(system.particles / 2) * rowBytes);
    new BigUint64Array(machine.memory.buffer, FIXED_AREA.at, constants.length).set(constants);

    const points = tables.length ? machine.allocateForEach(SAMPLE_BYTES) : 0;
    for (const table of tables) {
      if (!table.fitted) {
        const values = machine.doubles(points, SAMPLE_BYTES / 8);
        values.set(samplePoints());
        this.loop(table.sample)(points, points + SAMPLE_BYTES);
        table.fitted = fitTable(values, table.formula);
      }
      machine.doubles(table.at, table.fitted.length).set(table.fitted);
    }

    this.inChunks = machine.job((chunk, a) => {
      const [loop, rowsApart, toApart] = [program.loops[a[0]] as Loop<ParticleLoop>, a[1], a[2]];
      const count = Math.min(CHUNK, a[4] - chunk * CHUNK);
      this.loop(loop)(
        a[3] + 4 * chunk * CHUNK,
        count,
        1,
        a[5] + chunk * rowsApart,
        a[6],
        a[7] + chunk * toApart,
        a[8],
        a[9],
        a[10],
        a[11],
      );
    });
  }

  loop<F extends (...args: number[]) => void>(loop: Loop<F>): F {
    let instance = this.instances.get(loop) as F | undefined;
    if (!instance) this.instances.set(loop, (instance = loop.instantiate(this.stage.machine.memory, this.arrays)));
    return instance;
  }

  /** Runs a loop over a list, in chunks. A reduction's chunks each leave their results `apart` bytes further on. */
  overList(loop: Loop<ParticleLoop>, { rowBytes }: Pass, list: number, count: number, call: Call, apart = 0): void {
    this.inChunks(Math.ceil(count / CHUNK), [loop.number, (CHUNK / 2) * rowBytes, apart, list, count, ...call]);
  }
}

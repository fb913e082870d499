// The steps before this one, for `past`: a ring of frames for each field, as long as its longest delay.
import type { Remembered } from '../compile/memory';
import { CHUNK, type LoadedProgram } from './loaded-program';

const longestLag = ({ lags }: Remembered): number => Math.max(...lags.keys());

export function historyBytes(remembered: Remembered[], particles: number): number {
  return remembered.reduce((sum, field) => sum + 8 * particles * field.place.width * longestLag(field), 0);
}

interface Members {
  list: number;
  members: number;
}

export class History {
  private readonly rings;
  private readonly copy;

  constructor(private readonly loaded: LoadedProgram) {
    const { machine, system } = loaded.stage;
    this.rings = loaded.program.remembered.map((field) => {
      const frameBytes = 8 * system.replicates * system.particles * field.place.width;
      const first = machine.allocate(frameBytes * longestLag(field));
      return { ...field, frameOf: (step: number): number => first + frameBytes * (step % longestLag(field)) };
    });
    this.copy = machine.job(
      ['list', 'members', 'width', 'from', 'fromBytes', 'turns', 'to', 'toBytes'],
      (chunk, args) => {
        const { list, members, width, from, fromBytes, turns, to, toBytes } = args;
        machine.code.copyField(
          list + 4 * chunk * CHUNK,
          Math.min(CHUNK, members - chunk * CHUNK),
          width,
          from,
          fromBytes,
          turns,
          to,
          toBytes,
        );
      },
    );
  }

  /** Keeps the fields as they are at the start of a step, which count from 0. */
  remember({ list, members }: Members, step: number): void {
    const { state, system } = this.loaded.stage;
    for (const {
      place: { offset, width },
      turns = offset,
      frameOf,
    } of this.rings) {
      const from = { from: state + 8 * offset, fromBytes: 8 * system.stride, turns: 8 * (turns - offset) };
      this.copy(Math.ceil(members / CHUNK), { list, members, width, ...from, to: frameOf(step), toBytes: 8 * width });
    }
  }

  /** Gives the particles the values that `past` has at the start of a step. */
  recall({ list, members }: Members, step: number): void {
    const { arrays, program } = this.loaded;
    for (const {
      place: { width },
      lags,
      frameOf,
    } of this.rings) {
      for (const [lag, slot] of lags) {
        const from = { from: frameOf(Math.max(0, step - lag)), fromBytes: 8 * width, turns: 0 };
        this.copy(Math.ceil(members / CHUNK), {
          list,
          members,
          width,
          ...from,
          to: arrays.kept + 8 * slot,
          toBytes: 8 * program.strides.kept,
        });
      }
    }
  }
}

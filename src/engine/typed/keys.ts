// The value of `batchBy` for each particle, at the start of a period.
import type { CommonParameters } from '../case/parameters';
import type { Valuing } from '../compile/program';
import { Loaded } from './loaded';
import { Whole } from './whole';

interface Code {
  fillZiggurat(): void;
  drawForKeys(
    seed: number,
    first: number,
    replicates: number,
    period: number,
    channel: number,
    isNormal: boolean,
    out: number,
    apart: number,
  ): void;
}

export class Keys {
  private readonly wasm: Code;
  private readonly at: number;
  private first = 1;
  private replicates = 0;

  constructor(
    private readonly parameters: CommonParameters,
    private readonly loaded: Loaded,
    private readonly whole: Whole,
  ) {
    const { machine, system } = loaded.stage;
    this.wasm = machine.code<Code>();
    this.at = machine.allocate(8 * system.replicates * system.particles * system.stride);
    this.wasm.fillZiggurat();
  }

  begin(first: number, replicates: number): void {
    this.first = first;
    this.replicates = replicates;
  }

  /** Returns the address of the keys, which are laid out as the states are. */
  write(period: number): number {
    const { loaded, first, replicates, at } = this;
    const { seed, tau, particles } = this.parameters;
    const { draws, keyDraws, strides } = loaded.program;
    const valuing = loaded.program.valuing as Valuing;
    keyDraws.forEach(({ normal }, k) => {
      const out = loaded.arrays.draws + 8 * (draws.length + k);
      this.wasm.drawForKeys(seed, first, replicates, period, k, normal, out, 8 * strides.draws);
    });
    const { write, pass, before } = valuing;
    const t = period * tau;
    // Without sums over a replicate, all are one list. Its two halves take a lane each.
    if (before.length || pass.summands.length || (replicates * particles) % 2)
      for (let g = 0; g < replicates; g++) this.whole.value(valuing, g, t, at);
    else
      loaded.loop(write)(
        loaded.stage.everyone(0),
        2,
        (replicates * particles) / 2,
        0,
        loaded.stage.state,
        at,
        t,
        0,
        0,
        0,
      );
    return at;
  }
}

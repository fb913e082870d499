// A case's networks on a machine, which has one replicate at a time.
import { LIMITS } from '../base/limits';
import type { Network } from '../base/network';
import { count } from '../base/text';
import type { Linking } from '../compile/program';
import type { LoadedProgram } from './loaded-program';

/** A formula's weights are worked out this many at a time. */
const BLOCK = 1 << 18;

export class LoadedNetworks {
  /** Only the leader allocates these, since their size is known too late for the team. Helpers read their addresses. */
  private readonly rooms = new Map<number, Network>();
  private readonly block: number;
  private readonly rowsAtOnce: number;
  private readonly inChunks;

  constructor(private readonly loaded: LoadedProgram) {
    const { machine, system } = loaded.stage;
    const rows = Math.ceil(system.particles / 2);
    this.rowsAtOnce = Math.min(system.particles, Math.ceil(BLOCK / system.particles) + 7);
    const hasFormula = loaded.program.starts.some((start) => 'formula' in start);
    this.block = machine.allocate(hasFormula ? 16 * rows * this.rowsAtOnce : 0);
    machine.code.fillZiggurat();
    this.inChunks = machine.job(['loop', 'rowBytes', 'first'], (chunk, { loop, rowBytes, first }) => {
      const own = loaded.rows + ((first + chunk) >> 1) * rowBytes + 8 * ((first + chunk) & 1);
      loaded.loop(loaded.program.loops[loop])(
        own,
        loaded.rows,
        loaded.rows + rows * rowBytes,
        this.block + 16 * rows * chunk,
      );
    });
  }

  /** With room for so many edges, and those that it had. */
  private roomFor(number: number, edges: number): Network {
    const { machine, system } = this.loaded.stage;
    const before = this.rooms.get(number);
    if (before && before.partners.length >= edges) return before;
    const length = Math.max(edges, 2 * (before?.partners.length ?? 0));
    const room = {
      starts: before?.starts ?? machine.integers(machine.allocate(4 * (system.particles + 1)), system.particles + 1),
      partners: machine.integers(machine.allocate(4 * length), length),
      weights: machine.doubles(machine.allocate(8 * length), length),
    };
    room.partners.set(before?.partners ?? []);
    room.weights.set(before?.weights ?? []);
    machine.code.setNetwork(number, room.starts.byteOffset, room.partners.byteOffset, room.weights.byteOffset);
    this.rooms.set(number, room);
    return room;
  }

  take({ network: name, number }: Linking): void {
    const network = this.loaded.stage.networks?.[name];
    if (!network) throw new Error(`The case has no edges for the network ${name}.`);
    const room = this.roomFor(number, network.partners.length);
    for (const key of ['starts', 'partners', 'weights'] as const) room[key].set(network[key]);
  }

  /** From its formula, whose rows have been gathered in the particles' order. */
  build({ network, number, formula }: Required<Linking>): void {
    const { machine, system } = this.loaded.stage;
    const { particles } = system;
    let edges = 0;
    for (let first = 0; first < particles; first += this.rowsAtOnce) {
      const rows = Math.min(this.rowsAtOnce, particles - first);
      this.inChunks(rows, { loop: formula.weights.number, rowBytes: formula.pass.rowBytes, first });
      for (let k = 0; k < rows; k++) {
        const { starts, partners, weights } = this.roomFor(number, edges + particles);
        starts[first + k] = edges;
        const row = this.block + 16 * Math.ceil(particles / 2) * k;
        starts[first + k + 1] = edges = machine.code.keepEdges(
          row,
          first + k,
          partners.byteOffset,
          weights.byteOffset,
          edges,
        );
      }
      if (edges > LIMITS.edges)
        throw new Error(
          `The network ${network} has more than ${count(LIMITS.edges)} edges, which is the limit. Make it sparser, or write its formula in the sum itself.`,
        );
    }
  }

  /** As they are now, by their places among the model's. They are the machine's own, and not copies. */
  get all(): Network[] {
    return [...this.rooms]
      .sort(([a], [b]) => a - b)
      .map(([, { starts, partners, weights }]) => {
        const edges = starts[starts.length - 1];
        return { starts, partners: partners.subarray(0, edges), weights: weights.subarray(0, edges) };
      });
  }
}

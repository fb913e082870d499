// Chooses the grid of a cell list, from where the particles are.
import type { VectorCode } from '../generated/code';
import type { Stage } from '../case/model';
import type { FieldPlace } from '../machine/layout';
import { CHUNK } from './loaded-program';

/** A cell is this much wider than the reach, which rounding cannot make up. */
const MARGIN = 1 + 1e-6;

interface Axis {
  /** In a particle, in bytes. */
  offset: number;
  origin: number;
  cells: number;
  period: number;
}

/** The largest whole number whose power is at most `value`. */
function wholeRoot(value: number, power: number): number {
  const raised = (root: number): number => [1, root, root * root, root * root * root][power];
  const near = Math.round(value ** (1 / power));
  return raised(near) > value ? near - 1 : near;
}

export class CellGrid {
  /** The members cell by cell, and each particle's place in that order. */
  readonly order: number;
  readonly places: number;
  /** The grid's cells along its slowest axis. */
  layers = 1;
  private readonly wasm: VectorCode;
  private readonly extent: Float64Array;
  private readonly find;

  constructor(
    private readonly stage: Stage,
    private readonly position: FieldPlace,
  ) {
    const { machine, system } = stage;
    this.wasm = machine.code;
    this.places = this.wasm.allocateCellList() >>> 0;
    this.order = machine.allocate(4 * system.particles);
    this.extent = machine.doubles(machine.allocate(16), 2);
    this.find = machine.job(['z'], (chunk, { z }) =>
      this.wasm.findCells(z, chunk * CHUNK, Math.min(system.particles, (chunk + 1) * CHUNK)),
    );
  }

  private axisAt(z: number, offset: number, width: number, period: number): Axis {
    const { machine, system } = this.stage;
    if (period) return { offset, period, origin: 0, cells: Math.floor(period / width) };
    this.wasm.findExtent(z + offset, this.extent.byteOffset);
    const [least, most] = this.extent;
    const cells = Math.floor((most - least) / width) + 1;
    if (cells < 2 ** 30) return { offset, period, origin: least, cells };
    // Cells are fine only near the origin, so it must lie among the many and not with a stray.
    const some = [0, 1, 2, 3, 4].map((k) => Math.floor((k * system.particles) / 5) * 8 * system.stride);
    return {
      offset,
      period,
      origin: some.map((at) => machine.doubles(z + offset + at, 1)[0]).sort((a, b) => a - b)[2],
      cells: 2 ** 30,
    };
  }

  /**
   * Sorts replicate `g` of the states at `from`. Returns how many others share a particle's cell on
   * average, or NaN if a position is not finite.
   */
  sort(from: number, g: number, reach: number): number {
    const { machine, system } = this.stage;
    const { offset, step, periods } = this.position;
    const z = from + 8 * g * system.particles * system.stride;
    const width = Math.max(reach * MARGIN, 1e-150);
    const all = periods.map((period, c) => this.axisAt(z, 8 * (offset + c * step), width, period));
    const axes = all.sort((a, b) => a.cells - b.cells).slice(-3);
    let room = system.particles;
    axes.forEach((axis, k) => {
      const cells = Math.min(axis.cells, wholeRoot(room, axes.length - k));
      // With two cells, the one on the left would also be the one on the right.
      axis.cells = cells >= 3 ? cells : 1;
      room = Math.floor(room / axis.cells);
    });
    const none = { ...axes[0], cells: 1 };
    const grid = axes.length === 3 ? axes : [axes.length === 2 ? axes[0] : none, none, axes[axes.length - 1]];
    grid.forEach((axis, k) => {
      const at = this.wasm.GRID.value + 24 * k;
      machine.doubles(at, 2).set([axis.origin, axis.period ? axis.cells / axis.period : 1 / width]);
      machine.integers(at + 16, 2).set([axis.offset, axis.cells]);
    });
    this.layers = grid[2].cells;
    this.find(Math.ceil(system.particles / CHUNK), { z });
    return this.wasm.sortCells(g * system.particles, this.order);
  }
}

// What is taken over a whole replicate: means, maxima and minima, initial values, and observables.
import type { Random } from '../base/random';
import type { State } from '../base/state';
import { rowsAt } from '../case/model';
import type { Reducing, Summing } from '../compile/compiler';
import type { Preparing, Starting, Valuing } from '../compile/program';
import { writeFields } from '../machine/layout';
import { CHUNK, type Loaded } from './loaded';
import type { Moment, Sums } from './sums';

export class Whole {
  private readonly partials: Float64Array;

  constructor(
    private readonly loaded: Loaded,
    private readonly sums: Sums,
  ) {
    const { machine, system } = loaded.stage;
    const length = Math.ceil(system.particles / CHUNK) * 2 * loaded.program.strides.held;
    this.partials = machine.doubles(machine.allocate(8 * length), length);
  }

  private reduceOver(reducing: Reducing, list: number, count: number, { g, from, t }: Moment): void {
    const { loaded, partials } = this;
    const { reduce, pass, results } = reducing;
    const apart = 2 * results.length;
    loaded.overList(reduce, pass, list, count, [loaded.rows, from, partials.byteOffset, t, count - 1, 0, 0], 8 * apart);
    const end = Math.ceil(count / CHUNK) * apart;
    results.forEach(({ kind, slot }, k) => {
      let value = kind === 'mean' ? 0 : partials[2 * k];
      for (let at = 2 * k; at < end; at += apart) {
        if (kind === 'mean') value += partials[at] + partials[at + 1];
        else value = (kind === 'least' ? Math.min : Math.max)(value, partials[at], partials[at + 1]);
      }
      loaded.held[g * loaded.program.strides.held + slot] = kind === 'mean' ? value / count : value;
    });
  }

  /** Leaves the results among the replicate's held values. */
  reduce(passes: Reducing[], moment: Moment): void {
    for (const reducing of passes)
      this.reduceOver(reducing, this.sums.overAll(reducing, moment), this.loaded.stage.system.particles, moment);
  }

  /** Writes the initial state into place `g`. A field that is not `given` takes its written value. */
  place(g: number, random: Random, given: State | undefined): void {
    const { loaded } = this;
    const { stage, program, arrays } = loaded;
    const { particles } = stage.system;
    const { draws, starts, layout } = program;
    const fields = given?.fields ?? {};
    writeFields(rowsAt(stage, g), layout, fields);
    const isGiven = (field: string): boolean => Object.hasOwn(fields, field);
    if (!starts.every(({ field }) => isGiven(field))) {
      const apart = program.strides.draws;
      const values = stage.machine.doubles(arrays.draws + 8 * g * particles * apart, particles * apart);
      for (let at = 0; at < values.length; at += apart)
        for (let k = 0; k < draws.length; k++) values[at + k] = draws[k].normal ? random.normal() : random.uniform();
    }
    const moment = { g, from: stage.state, t: 0 };
    for (const start of starts) {
      if (isGiven(start.field)) {
        this.wrap(start, g);
        continue;
      }
      this.reduce(start.before, moment);
      const list = this.sums.overAll(start, moment);
      loaded.overList(start.write, start.pass, list, particles, [
        loaded.rows,
        stage.state,
        stage.state,
        0,
        particles - 1,
        0,
        0,
      ]);
    }
  }

  wrap({ field, wrap, pass }: Starting, g: number): void {
    const { stage, program, rows } = this.loaded;
    if (program.layout.places[field].period)
      this.loaded.overList(wrap, pass, stage.everyone(g), stage.system.particles, [
        rows,
        stage.state,
        stage.state,
        0,
        0,
        0,
        0,
      ]);
  }

  private prepare({ positions, clusters, before }: Preparing, moment: Moment): void {
    const { stage, program, held } = this.loaded;
    for (const { kind, distance, slot } of clusters) {
      const largest = kind === 'largestCluster';
      held[moment.g * program.strides.held + slot] =
        this.sums.clusters(positions as Summing, moment, distance, largest) / (largest ? stage.system.particles : 1);
    }
    this.reduce(before, moment);
  }

  /** The case's own observables, in its order. */
  observe(g: number, t: number): number[] {
    const { stage, program, held } = this.loaded;
    const { last } = program.observing;
    const moment = { g, from: stage.state, t };
    this.prepare(program.observing, moment);
    this.reduceOver(last, stage.everyone(g), 1, moment);
    return last.results.map(({ slot }) => held[g * program.strides.held + slot]);
  }

  /** Writes each particle's number at `to`, which is laid out as the states are. */
  value(valuing: Valuing, g: number, t: number, to: number): void {
    const { stage, rows } = this.loaded;
    const { particles } = stage.system;
    const moment = { g, from: stage.state, t };
    this.prepare(valuing, moment);
    const list = this.sums.overAll(valuing, moment);
    this.loaded.overList(valuing.write, valuing.pass, list, particles, [rows, stage.state, to, t, particles - 1, 0, 0]);
  }
}

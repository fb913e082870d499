// What is taken over a whole replicate: means, maxima and minima, initial values, and observables.
import type { Random } from '../base/random';
import type { State } from '../base/state';
import { rowsAt } from '../case/model';
import type { Reducing, Summing } from '../compile/compiler';
import type { Preparing, Starting, PerParticle } from '../compile/program';
import { writeFields } from '../machine/layout';
import { CHUNK, type LoadedProgram } from './loaded-program';
import type { StateAt, Sums } from './sums';

export class Evaluator {
  private readonly partials: Float64Array;

  constructor(
    private readonly loaded: LoadedProgram,
    private readonly sums: Sums,
  ) {
    const { machine, system } = loaded.stage;
    const length = Math.ceil(system.particles / CHUNK) * 2 * loaded.program.strides.held;
    this.partials = machine.doubles(machine.allocate(8 * length), length);
  }

  private reduceOver(reducing: Reducing, list: number, count: number, at: StateAt): void {
    const { loaded, partials } = this;
    const { reduce, pass, results } = reducing;
    const apart = 2 * results.length;
    loaded.overList(reduce, pass, list, count, loaded.callAt(at, partials.byteOffset, count - 1), 8 * apart);
    const end = Math.ceil(count / CHUNK) * apart;
    results.forEach(({ kind, slot }, k) => {
      let value = kind === 'mean' ? 0 : partials[2 * k];
      for (let lane = 2 * k; lane < end; lane += apart) {
        if (kind === 'mean') value += partials[lane] + partials[lane + 1];
        else value = (kind === 'least' ? Math.min : Math.max)(value, partials[lane], partials[lane + 1]);
      }
      loaded.held[at.g * loaded.program.strides.held + slot] = kind === 'mean' ? value / count : value;
    });
  }

  /** Leaves the results among the replicate's held values. */
  reduce(passes: Reducing[], at: StateAt): void {
    for (const reducing of passes)
      this.reduceOver(reducing, this.sums.overAll(reducing, at), this.loaded.stage.system.particles, at);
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
    const at = { g, from: stage.state, t: 0 };
    for (const start of starts) {
      if (isGiven(start.field)) {
        this.wrap(start, g);
        continue;
      }
      this.reduce(start.before, at);
      const list = this.sums.overAll(start, at);
      loaded.overList(start.write, start.pass, list, particles, loaded.callAt(at, stage.state));
    }
  }

  wrap({ field, wrap, pass }: Starting, g: number): void {
    const { loaded } = this;
    const { stage, program } = loaded;
    const inPlace = loaded.callAt({ from: stage.state, t: 0 }, stage.state);
    if (program.layout.places[field].period)
      loaded.overList(wrap, pass, stage.everyone(g), stage.system.particles, inPlace);
  }

  private prepare({ positions, clusters, before }: Preparing, at: StateAt): void {
    const { stage, program, held } = this.loaded;
    for (const { kind, distance, slot } of clusters) {
      const largest = kind === 'largestCluster';
      held[at.g * program.strides.held + slot] =
        this.sums.clusters(positions as Summing, at, distance, largest) / (largest ? stage.system.particles : 1);
    }
    this.reduce(before, at);
  }

  /** The case's own observables, in its order. */
  observe(g: number, t: number): number[] {
    const { stage, program, held } = this.loaded;
    const { last } = program.observing;
    const at = { g, from: stage.state, t };
    this.prepare(program.observing, at);
    this.reduceOver(last, stage.everyone(g), 1, at);
    return last.results.map(({ slot }) => held[g * program.strides.held + slot]);
  }

  /** Writes each particle's number at `to`, which is laid out as the states are. */
  value(perParticle: PerParticle, g: number, t: number, to: number): void {
    const { stage } = this.loaded;
    const { particles } = stage.system;
    const at = { g, from: stage.state, t };
    this.prepare(perParticle, at);
    const list = this.sums.overAll(perParticle, at);
    this.loaded.overList(perParticle.write, perParticle.pass, list, particles, this.loaded.callAt(at, to));
  }
}

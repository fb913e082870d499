// The compiled dynamics. A loop is chosen by the batch's size alone, so a run has the same bits in any company.
import { Random } from '../base/random';
import type { State } from '../base/state';
import { isGuarded } from '../base/stream';
import type { ReferenceDoubt } from '../case/doubt';
import { rowsAt, type Solver, type Stage } from '../case/model';
import { substepsOf } from '../case/parameters';
import type { Loop } from '../compile/loop';
import type { ParticleLoop } from '../compile/particle-loops';
import { STAGES, type Program } from '../compile/program';
import { Adaptive, type Steppable } from '../exact/adaptive';
import { Guarded, type ExactSolver } from '../exact/guarded';
import { isFull } from '../methods';
import { featuresOf } from './features';
import { Keys } from './keys';
import { CHUNK, Loaded } from './loaded';
import { instanceOf, nearRadiusOf, type TypedParameters } from './parameters';
import { Sums, type Batches, type Moment } from './sums';
import { Whole } from './whole';

interface Code {
  allocateNoise(descriptions: number, count: number, hasCommon: boolean, room: number): void;
  seedNoise(seed: number, first: number, replicates: number): void;
  drawNoise(list: number, count: number): void;
}

const LARGEST_IN_LANES = 32;

/** Up to this size threads take whole batches. Above it they share each batch's sum. */
const LARGEST_ALONE = 1024;

/** Small batches are taken this many members at a time, which stay in the first-level cache. */
const MEMBERS_AT_ONCE = 512;
const MEMBERS_PER_CHUNK = 4096;

/** Works out the rates of the states at `from`, and makes a stage of a step with them. */
type Evaluate = (from: number, to: number, t: number, reach: number, stage: number) => void;

export class TypedSolver implements Solver {
  private readonly wasm: Code;
  private readonly loaded: Loaded;
  private readonly sums: Sums;
  private readonly whole: Whole;
  private readonly sorting?: Keys;
  private readonly finish: Loop<ParticleLoop>;
  /** RK4's states between its stages. */
  private readonly staged: number;
  private readonly ownRows: number;
  private readonly adaptive?: ExactSolver;
  private readonly nearRadius: number;
  private readonly substeps: number;
  private readonly noiseInChunks;
  private readonly batchesInChunks;
  /** With a near radius all particles move together, so the period's batches wait for its end. */
  private waiting: Batches[] = [];
  private replicates = 0;
  private start = 0;

  constructor(
    private readonly parameters: TypedParameters,
    private readonly program: Program,
    private readonly stage: Stage,
  ) {
    const { machine, system, exact } = stage;
    const { particles, replicates, stride } = system;
    const { stepping, noise } = program;
    const isRk4 = exact || parameters.integrator === 'rk4';
    const [staged, slopes] = [0, 1].map(() => (isRk4 ? machine.allocate(8 * replicates * particles * stride) : 0));
    this.wasm = machine.code<Code>();
    this.staged = staged;
    this.finish = isRk4 ? stepping.rk4 : stepping.euler;
    this.nearRadius = nearRadiusOf(parameters);
    this.substeps = substepsOf(parameters);
    this.loaded = new Loaded(stage, program, slopes);
    this.sums = new Sums(this.loaded, parameters.summation === 'cells');
    this.whole = new Whole(this.loaded, this.sums);
    if (program.valuing) this.sorting = new Keys(parameters, this.loaded, this.whole);
    this.ownRows = machine.allocateForEach((LARGEST_ALONE / 2) * stepping.pass.rowBytes);
    if (noise.length) this.describeNoise();
    this.noiseInChunks = machine.job((chunk, args) =>
      this.wasm.drawNoise(args[0] + 4 * chunk * CHUNK, Math.min(CHUNK, args[1] - chunk * CHUNK)),
    );
    this.batchesInChunks = machine.job((chunk, args) => {
      const [list, count, size, each, start] = args as number[];
      this.advanceAlone(list + 4 * chunk * each * size, Math.min(each, count - chunk * each), size, start);
    });
    if (exact && machine.place.thread === 0) this.adaptive = this.exactSolver();
  }

  private exactSolver(): ExactSolver {
    const { program, stage, parameters } = this;
    const { layout } = program;
    const evaluate = this.together(0, parameters.particles - 1, (moment) => this.overAll(moment));
    const system: Steppable = {
      rows: rowsAt(stage, 0),
      stride: layout.stride,
      moving: program.moving.map((name) => layout.places[name]),
      step: (t, h) => this.rk4Step(evaluate, t, h, STAGES.last),
      wrap: () => program.starts.forEach((start) => this.whole.wrap(start, 0)),
    };
    const unguarded = new Adaptive(system);
    if (!isGuarded(stage.stream)) return unguarded;
    return new Guarded(system, unguarded, featuresOf(instanceOf(parameters), layout), parameters.dt);
  }

  doubt(): ReferenceDoubt | undefined {
    return this.adaptive?.doubt?.();
  }

  private describeNoise(): void {
    const { machine } = this.stage;
    const channels = this.program.noise.toSorted((a, b) => Number(a.common) - Number(b.common));
    const at = machine.allocate(16 * channels.length);
    channels.forEach(({ key, common, slot }, k) => {
      new BigUint64Array(machine.memory.buffer, at + 16 * k, 1)[0] = key;
      machine.integers(at + 16 * k + 8, 2).set([common ? 8 : 0, 8 * slot]);
    });
    this.wasm.allocateNoise(
      at,
      channels.length,
      channels.some(({ common }) => common),
      machine.allocateForEach(4 * (CHUNK + 1)),
    );
  }

  place(g: number, replicate: number, given: State | undefined): void {
    const { seed, perReplicate } = this.parameters.initial;
    this.whole.place(g, new Random(seed, perReplicate ? replicate : 0), given);
  }

  begin(first: number, count: number): void {
    const { machine, system, state } = this.stage;
    const length = count * system.particles * system.stride;
    this.replicates = count;
    this.adaptive?.reset();
    this.sorting?.begin(first, count);
    // The stages read the constant fields too.
    if (this.staged) machine.doubles(this.staged, length).set(machine.doubles(state, length));
    if (this.program.noise.length) this.wasm.seedNoise(this.parameters.seed, first, count);
  }

  observe(g: number, t: number): number[] {
    return this.whole.observe(g, t);
  }

  keys(period: number): number {
    return (this.sorting as Keys).write(period);
  }

  beginPeriod(period: number): void {
    const { held } = this.program.stepping;
    this.start = period * this.parameters.tau;
    if (!held.length || isFull(this.parameters)) return;
    for (let g = 0; g < this.replicates; g++) this.whole.reduce(held, { g, from: this.stage.state, t: this.start });
  }

  endPeriod(): void {
    const { waiting, program, nearRadius } = this;
    if (!waiting.length) return;
    this.waiting = [];
    this.advanceTogether(0, this.parameters.particles - 1, (moment) =>
      this.sums.overNearAndBatches(program.stepping, moment, nearRadius, waiting),
    );
  }

  private rk4Step(evaluate: Evaluate, t: number, h: number, last: number): void {
    const { staged } = this;
    const { state } = this.stage;
    evaluate(state, staged, t, h / 2, STAGES.first);
    evaluate(staged, staged, t + h / 2, h / 2, 1);
    evaluate(staged, staged, t + h / 2, h, 2);
    evaluate(staged, state, t + h, h / 6, last);
  }

  /** One period of the members of a list. */
  private integrate(list: number, members: number, start: number, evaluate: Evaluate): void {
    const { dt } = this.parameters;
    const { state } = this.stage;
    for (let step = 0; step < this.substeps; step++) {
      if (this.program.noise.length) this.noiseInChunks(Math.ceil(members / CHUNK), [list, members]);
      if (this.staged) this.rk4Step(evaluate, start + step * dt, dt, STAGES.lastAndWrap);
      else evaluate(state, state, start + step * dt, 0, 0);
    }
  }

  /** For a whole replicate. `sum` fills the rows, and returns the members in their order. */
  private together(g: number, partners: number, sum: (moment: Moment) => number): Evaluate {
    const { loaded, finish, program, parameters } = this;
    return (from, to, t, reach, stage) =>
      loaded.overList(finish, program.stepping.pass, sum({ g, from, t }), parameters.particles, [
        loaded.rows,
        from,
        to,
        t,
        partners,
        reach,
        stage,
      ]);
  }

  private advanceTogether(g: number, partners: number, sum: (moment: Moment) => number): void {
    this.integrate(this.stage.everyone(g), this.parameters.particles, this.start, this.together(g, partners, sum));
  }

  private overAll(moment: Moment): number {
    this.whole.reduce(this.program.stepping.held, moment);
    return this.sums.overAll(this.program.stepping, moment);
  }

  advanceAll(g: number): void {
    if (!this.adaptive) return this.advanceTogether(g, this.parameters.particles - 1, (moment) => this.overAll(moment));
    this.adaptive.advance(this.start, this.parameters.tau);
  }

  advanceOnGraph(g: number, partners: number): void {
    const { particles, batchSize } = this.parameters;
    this.advanceTogether(g, this.nearRadius ? particles - 1 : batchSize - 1, (moment) =>
      this.sums.overDrawn(this.program.stepping, moment, this.nearRadius, partners, batchSize - 1),
    );
  }

  private advanceSmall(list: number, count: number, size: number, start: number): void {
    const { loaded, ownRows: rows } = this;
    const { pass, gather, lanes, eulerOnPairs } = this.program.stepping;
    const isFused = size === 2 && !this.staged;
    const finish = loaded.loop(isFused ? eulerOnPairs : this.finish);
    this.integrate(list, count * size, start, (from, to, t, reach, stage) => {
      if (!isFused && pass.summands.length) {
        loaded.loop(gather)(list, count, size, rows, from, 0, t, 0, 0, 0);
        loaded.loop(lanes)(rows, rows + Math.ceil(count / 2) * size * pass.rowBytes, size);
      }
      finish(list, count, size, rows, from, to, t, size - 1, reach, stage);
    });
  }

  private advanceLarge(list: number, size: number, start: number): void {
    const { loaded, finish } = this;
    const { stepping } = this.program;
    const rows = size > LARGEST_ALONE ? loaded.rows : this.ownRows;
    this.integrate(list, size, start, (from, to, t, reach, stage) => {
      this.sums.overBatch(stepping, list, size, rows, { from, t });
      loaded.overList(finish, stepping.pass, list, size, [rows, from, to, t, size - 1, reach, stage]);
    });
  }

  private advanceAlone(list: number, count: number, size: number, start: number): void {
    const atOnce = size > LARGEST_IN_LANES ? 1 : 2 * Math.floor(MEMBERS_AT_ONCE / size / 2);
    for (let batch = 0; batch < count; batch += atOnce) {
      if (size > LARGEST_IN_LANES) this.advanceLarge(list + 4 * batch * size, size, start);
      else this.advanceSmall(list + 4 * batch * size, Math.min(atOnce, count - batch), size, start);
    }
  }

  advanceBatches(list: number, count: number, size: number, waves: number): void {
    if (this.nearRadius) return void this.waiting.push({ list, count, size });
    const each = Math.floor(MEMBERS_PER_CHUNK / size);
    for (let wave = 0; wave < waves; wave++) {
      const first = list + 4 * wave * count * size;
      if (size > LARGEST_ALONE || count <= each) this.advanceAlone(first, count, size, this.start);
      else this.batchesInChunks(Math.ceil(count / each), [first, count, size, each, this.start]);
    }
  }
}

// One instance of the vector code with its memory, set up for one case at a time.
import { wasmBase64 } from '../generated/wasm';

/** Addresses come back signed. */
interface Exports {
  releaseAll(): void;
  allocate(bytes: number): number;
  setTeam(threads: number, thread: number): void;
  setSystem(particles: number, dimension: number, particleBytes: number, replicates: number): number;
  help(ticket: number): void;
  dismiss(ticket: number): void;
  shareJob(job: number, chunks: number): void;
  JOB_ARGUMENTS: WebAssembly.Global;
}

/** A place in a team of threads that share one memory. Thread 0 leads. */
export interface TeamPlace {
  threads: number;
  thread: number;
}

/** Replicates side by side, each a particle after another. */
export interface System {
  particles: number;
  dimension: number;
  /** The doubles of one particle. */
  stride: number;
  replicates: number;
}

/** Kept free in every case, so that compiled code can have the addresses of its constants written into it. */
export const FIXED_AREA = { at: 1 << 16, bytes: 15 << 16 };

/** One chunk of some work. It sees the leader's memory and arguments, but its own thread's objects. */
export type Chunk = (chunk: number, args: ArrayLike<number>) => void;

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(wasmBase64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new WebAssembly.Module(bytes);
}

const PAGE_BYTES = 65536;
let mostPages = 65536;

/** For this thread's memories from now on. Each reserves the addresses of its largest size. */
export function limitMemories(bytes: number): void {
  mostPages = Math.min(65536, Math.floor(bytes / PAGE_BYTES));
}

export function createMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 16, maximum: mostPages, shared: true });
}

function thrower(message: string): () => never {
  return () => {
    throw new Error(message);
  };
}

export class Machine {
  private readonly wasm: Exports;
  private beside?: Machine;
  private jobs: ((chunk: number) => void)[] = [];
  private sharing = false;

  constructor(
    readonly memory = createMemory(),
    readonly place: TeamPlace = { threads: 1, thread: 0 },
  ) {
    compiled ??= compile();
    this.wasm = new WebAssembly.Instance(compiled, {
      env: { memory },
      team: { runJob: (job: number, chunk: number) => this.jobs[job](chunk) },
      memory: { outOfMemory: thrower('The run does not fit in memory. Reduce particles or dimension.') },
      errors: { clockPastReference: thrower("A particle's clock passed the end of the reference.") },
    }).exports as unknown as Exports;
  }

  /** Each folder with vector code declares the part that it calls. */
  code<T>(): T {
    return this.wasm as T;
  }

  /** For a reference that advances beside the run. */
  get companion(): Machine {
    return (this.beside ??= new Machine());
  }

  /** Forgets the case before. Every thread of a team then makes the same allocations, so all agree on them. */
  reset(): void {
    this.wasm.releaseAll();
    this.wasm.setTeam(this.place.threads, this.place.thread);
    const start = this.allocate(0);
    if (start > FIXED_AREA.at) throw new Error("The vector code's own data reaches into the fixed area.");
    this.allocate(FIXED_AREA.at + FIXED_AREA.bytes - start);
    this.jobs = [];
    this.sharing = false;
  }

  /** The number by which the vector code can call it. Every thread of a team adds the same, in the same order. */
  callback(work: (value: number) => void): number {
    return this.jobs.push(work) - 1;
  }

  /** Gives a way to do work in chunks, with whatever help there is. Inside a chunk, the thread works alone. */
  job(work: Chunk): (chunks: number, args: number[]) => void {
    const board = this.doubles(this.wasm.JOB_ARGUMENTS.value as number, 16);
    const job = this.callback((chunk) => work(chunk, board));
    const { threads, thread } = this.place;
    return (chunks, args) => {
      if (threads === 1 || thread > 0 || chunks < 2 || this.sharing) {
        for (let chunk = 0; chunk < chunks; chunk++) work(chunk, args);
        return;
      }
      board.set(args);
      this.sharing = true;
      this.wasm.shareJob(job, chunks);
      this.sharing = false;
    };
  }

  /** Returns the address of the first particle. */
  allocateSystem({ particles, dimension, stride, replicates }: System): number {
    return this.wasm.setSystem(particles, dimension, 8 * stride, replicates) >>> 0;
  }

  allocate(bytes: number): number {
    // Past 32 bits the number would wrap, and look small.
    return this.wasm.allocate(Math.min(bytes, 2 ** 32 - 1)) >>> 0;
  }

  /** Every thread gets room, and each is told its own. */
  allocateForEach(bytes: number): number {
    const room = 64 * Math.ceil(bytes / 64);
    return this.allocate(room * this.place.threads) + room * this.place.thread;
  }

  /** Takes chunks of the leader's work until it dismisses the team with this ticket. */
  help(ticket: number): void {
    this.wasm.help(ticket);
  }

  dismiss(ticket: number): void {
    this.wasm.dismiss(ticket);
  }

  doubles(at: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, at >>> 0, length);
  }

  integers(at: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, at >>> 0, length);
  }
}

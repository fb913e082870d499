// Lets several threads share one run. A job is cut into chunks that write to separate memory, and the
// cut never depends on the number of threads, so neither do the bits.

const board = memory.data(192, 64);
const UNCLAIMED = board;
const UNFINISHED = board + 64;
const JOB = board + 128;
const SPINS = 20000;

export let threads: usize = 1;
export let thread: usize = 0;
let insideJob = false;

/** One chunk of a job. It sees the leader's memory and arguments, but its own thread's globals. */
type Job = (chunk: usize, a: usize, b: usize, c: usize, d: usize, e: usize) => void;

export function setTeam(size: usize, index: usize): void {
  threads = size;
  thread = index;
  insideJob = false;
}

function claimChunk(): bool {
  const left = atomic.load<i32>(UNCLAIMED);
  if (left <= 0) return false;
  if (atomic.cmpxchg<i32>(UNCLAIMED, left, left - 1) != left) return true;
  const job = changetype<Job>(load<usize>(JOB));
  insideJob = true;
  job(
    left - 1,
    load<usize>(JOB, 4),
    load<usize>(JOB, 8),
    load<usize>(JOB, 12),
    load<usize>(JOB, 16),
    load<usize>(JOB, 20),
  );
  insideJob = false;
  if (atomic.sub<i32>(UNFINISHED, 1) == 1) atomic.notify(UNFINISHED, 1);
  return true;
}

/** Does every chunk, with whatever help there is, and returns when all are done. */
export function share(job: Job, chunks: usize, a: usize, b: usize = 0, c: usize = 0, d: usize = 0, e: usize = 0): void {
  if (threads == 1 || chunks < 2 || insideJob) {
    for (let k: usize = 0; k < chunks; k++) job(k, a, b, c, d, e);
    return;
  }
  store<usize>(JOB, changetype<usize>(job));
  store<usize>(JOB, a, 4);
  store<usize>(JOB, b, 8);
  store<usize>(JOB, c, 12);
  store<usize>(JOB, d, 16);
  store<usize>(JOB, e, 20);
  atomic.store<i32>(UNFINISHED, <i32>chunks);
  atomic.store<i32>(UNCLAIMED, <i32>chunks);
  atomic.notify(UNCLAIMED, -1);
  while (claimChunk());
  for (let spins = 0; ; spins++) {
    const left = atomic.load<i32>(UNFINISHED);
    if (left == 0) return;
    if (spins > SPINS) atomic.wait<i32>(UNFINISHED, left, 1_000_000);
  }
}

/** A helper's whole life: takes chunks until the leader dismisses the team with this ticket. */
export function help(ticket: i32): void {
  for (let idle = 0; ; idle++) {
    const left = atomic.load<i32>(UNCLAIMED);
    if (left == -ticket) return;
    if (claimChunk()) idle = 0;
    else if (idle > SPINS) atomic.wait<i32>(UNCLAIMED, min(left, 0), 50_000_000);
  }
}

export function dismiss(ticket: i32): void {
  atomic.store<i32>(UNCLAIMED, -ticket);
  atomic.notify(UNCLAIMED, -1);
}

/** The arguments of a job of the driver's, where every thread can read them. */
export const JOB_ARGUMENTS = memory.data(128, 64);

/** Calls what the driver of this thread has under that number. */
export declare function runJob(job: usize, chunk: usize): void;

function driversJob(chunk: usize, job: usize, _b: usize, _c: usize, _d: usize, _e: usize): void {
  runJob(job, chunk);
}

export function shareJob(job: usize, chunks: usize): void {
  share(driversJob, chunks, job);
}

// How long a command takes before and beside its work.
import { HOST_NODE, atMost, execute, figure, launched, medians, ours, table } from './measure.js';

export function start() {
  ours({ replicates: 100 });
  /** @type {[string, (string | number)[], number][]} */
  const rows = [
    ['list', ['list'], 1.6],
    ['export, a summary of 101 rows', ['export', 1], 2],
  ];
  table(['command', 'milliseconds', 'over an empty Node and an empty Electron'], rows, (args, target) => {
    const [seconds, ratio] = medians(() => {
      const empty = [HOST_NODE, process.execPath].map((program) => execute(program, ['-e', '']).wall);
      const { wall } = launched(...args);
      return [wall, wall / (empty[0] + empty[1])];
    });
    return [figure(1000 * seconds), atMost(ratio, target)];
  });
}

export function cores() {
  const design = { method: /** @type {const} */ ('rbm-1'), replicates: 100_000 };
  const header = ['work', '1 worker, s', '2 workers / 1 worker', "the main thread's share of the processor time, %"];
  table(header, [['rbm-1, 100,000 runs']], () => {
    const [seconds, ratio, serial] = medians(() => {
      const [one, two] = [ours(design, 1), ours(design, 2)];
      return [one.seconds, two.seconds / one.seconds, (100 * two.mainThread) / two.allThreads];
    });
    return [figure(seconds), atMost(ratio, 0.65), atMost(serial, 15)];
  });
}

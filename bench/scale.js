import { devNull } from 'node:os';
import { atMost, figure, flockbench, medians, ours, table } from './measure.js';

/** @typedef {import('./measure.js').Design} Design */

export function growth() {
  const large = { endTime: 5, replicates: 1, particles: 100_000 };
  /** @type {[string, Design, 'replicates' | 'endTime' | 'particles'][]} */
  const rows = [
    ['runs, from 20,000', { replicates: 20_000 }, 'replicates'],
    ['periods, from 1000', { replicates: 1000, endTime: 100, model: { coupling: 0.01 } }, 'endTime'],
    ['particles of rbm-1, from 100,000', { ...large, method: 'rbm-1' }, 'particles'],
    ['particles of rbm-r, from 100,000', large, 'particles'],
    ['particles of the fast sum, d = 1, from 100,000', { ...large, method: 'full', endTime: 2 }, 'particles'],
    [
      'particles of the fast sum, d = 2, from 50,000',
      { ...large, method: 'full', endTime: 1, dimension: 2, particles: 50_000 },
      'particles',
    ],
  ];
  table(['ten times the', 'times the time'], rows, (design, key) =>
    medians(() => [ours({ ...design, [key]: 10 * Number(design[key]) }).seconds / ours(design).seconds]).map((ratio) =>
      atMost(ratio, 12),
    ),
  );
}

export function memory() {
  const observables = ['ssdV', 'ssdX', 'errorV'];
  /**
   * @param {{ runs: number, bytes: number }} result
   * @param {number} values
   */
  const sizeOf = ({ runs, bytes }, values) => atMost(bytes / (runs * values * 8), 1.3);
  /**
   * @param {{ wall: number, seconds?: number, megabytes: number }} result
   * @param {number} target
   */
  const peakOf = ({ wall, seconds = wall, megabytes }, target) => [figure(seconds), atMost(megabytes, target)];
  /** @type {[string, () => string[]][]} */
  const rows = [
    [
      "1,000,000 runs of the paper's setting, with exact quantiles",
      () => {
        const result = ours({ replicates: 1e6, observables });
        return [...peakOf(result, 500), sizeOf(result, 303)];
      },
    ],
    [
      'their runs table as CSV (101 million rows)',
      () => [...peakOf(flockbench('export', 1, '--table', 'runs', '--out', devNull), 500), ''],
    ],
    [
      '20,000 runs of ssdV alone',
      () => {
        const result = ours({ replicates: 20_000 });
        return [...peakOf(result, 500), sizeOf(result, 101)];
      },
    ],
    [
      'N = 2²⁰, errorV, 100 periods, 2 runs',
      () => [...peakOf(ours({ particles: 2 ** 20, replicates: 2, observables: ['errorV'] }), 1500), ''],
    ],
  ];
  table(['work, measured once', 'seconds', 'peak memory, MB', 'database over raw series'], rows, (measure) =>
    measure(),
  );
}

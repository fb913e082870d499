import { join } from 'node:path';
import {
  atMost,
  figure,
  flockbench,
  freshDatabase,
  inC,
  inNumPy,
  medians,
  options,
  ours,
  scratch,
  table,
  wholeCommand,
} from './measure.js';

/** @typedef {import('./measure.js').Design} Design */

const FIRST = { replicates: 20_000 };
const MILLION = { particles: 2 ** 20, endTime: 2, replicates: 1 };
/** @type {Design} */
const FULL = { method: 'full', summation: 'direct', particles: 4096, dimension: 2, endTime: 6, replicates: 1 };

export function speed() {
  /** @type {[string, Design, number, number][]} */
  const rows = [
    ['rbm-r, N = 64, p = 2, 20,000 runs', FIRST, 1, 0.6],
    ['rbm-1, the same', { ...FIRST, method: 'rbm-1' }, 1, 0.6],
    ['rbm-r, dt = τ/8, 4,000 runs', { dt: 0.0125, replicates: 4000 }, 0.8, 0.5],
    ['rbm-r, p = 32, 3,000 runs', { batchSize: 32, replicates: 3000 }, 1.6, 0.9],
    ['rbm-1, N = 2²⁰, d = 3, 20 periods', { ...MILLION, method: 'rbm-1', dimension: 3 }, 1, 0.8],
    ['full, direct, N = 4096, d = 2, 60 periods', FULL, 2, 1.1],
  ];
  table(
    ['work', 'C, s', '1 worker / C', '2 workers / C', 'whole command / C', 'NumPy / 2 workers'],
    rows,
    (design, ...targets) => {
      const [c, one, two, whole, numpy] = medians((round) => {
        const [base, single, double] = [inC(design), ours(design, 1).seconds, ours(design, 2).seconds];
        // NumPy takes so long that once is enough.
        return [
          base,
          single / base,
          double / base,
          wholeCommand(design, 2) / base,
          round || options.only ? NaN : inNumPy(design) / double,
        ];
      });
      return [figure(c), atMost(one, targets[0]), atMost(two, targets[1]), figure(whole), figure(numpy)];
    },
  );
}

export function kernels() {
  /** @typedef {[string, NonNullable<Design['model']>['kernel']]} Row */
  /** @type {(text: string) => Row} */
  const formula = (text) => [`\`${text}\``, { type: 'expression', formula: text }];
  /** @type {Row[]} */
  const rows = [
    ['power, β = 0.5', { beta: 0.5 }],
    ['power, β = 0.37', { beta: 0.37 }],
    ['constant', { type: 'constant' }],
    ['exponential', { type: 'exponential' }],
    ['gaussian', { type: 'gaussian' }],
    ['cutoff', { type: 'cutoff' }],
    ['gaussian with a floor', { type: 'gaussian', floor: 0.1 }],
    ...['1/(1+r^2)^0.25', '0.5*exp(-r)+0.5/(1+r^1.5)', '(1+cos(r)^2)/(2+log(1+r))', 'max(0.1, (1+r^1.3)^-0.7)'].map(
      formula,
    ),
  ];
  table(['kernel', 'over the default: rbm-r, p = 2', 'full, N = 4096, d = 2'], rows, (kernel) =>
    medians(() =>
      [{ replicates: 10_000 }, { ...FULL, endTime: 3 }].map(
        (design) => ours({ ...design, model: { kernel } }, 1).seconds / ours(design, 1).seconds,
      ),
    ).map((ratio) => atMost(ratio, 3)),
  );
}

export function fastSum() {
  /** @type {Design} */
  const plane = { method: 'full', particles: 65_536, dimension: 2, endTime: 0.5, replicates: 1 };
  /** @type {[string, Design, Design, number][]} */
  const rows = [
    [
      "full, d = 1, N = 2²⁰, 20 periods, over C's rbm-1",
      { ...MILLION, method: 'full' },
      { ...MILLION, method: 'rbm-1' },
      4,
    ],
    ["full, d = 2, N = 65,536, 5 periods, over C's direct sum", plane, plane, 0.1],
  ];
  table(['fast sum', 'C, s', '1 worker / C', '2 workers / C'], rows, (design, baseline, target) => {
    const [c, ...ratios] = medians(() => {
      const base = inC(baseline);
      return [base, ...[1, 2].map((workers) => ours({ ...design, summation: 'fast' }, workers).seconds / base)];
    });
    return [figure(c), ...ratios.map((ratio) => atMost(ratio, target))];
  });
}

export function paper() {
  table(['command', 'seconds', "over the first row's C"], [['paper, from start to exit']], () => {
    const [seconds, ratio] = medians(() => {
      freshDatabase();
      const [base, { wall }] = [inC(FIRST), flockbench('paper', '--out', join(scratch, 'paper'))];
      return [wall, wall / base];
    });
    return [figure(seconds), atMost(ratio, 6)];
  });
}

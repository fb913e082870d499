// Rules, ranks and networks, each beside the work that it should cost no more than.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/lib/paths.js';
import { atMost, figure, medians, ours, runC, scratch, table } from './measure.js';

/** @typedef {import('./measure.js').Design} Design */

const NETWORK_STEPS = 200;

/**
 * With one worker.
 * @param {number} particles
 * @param {number} endTime
 * @param {NonNullable<Design['model']>} model
 * @param {string} observable
 */
const seconds = (particles, endTime, model, observable, recordEvery = 1) =>
  ours({ model, particles, endTime, method: 'full', replicates: 1, observables: [observable], recordEvery }, 1).seconds;

/** @param {number} n */
function vicsek(n) {
  const side = Math.sqrt(n / 2);
  const equations = [
    ...['dimension 2', `vector x = uniform(0, ${side})`, 'scalar theta = uniform(-pi, pi)', `periodic x = ${side}`],
    'u = [cos(theta), sin(theta)]',
    'next theta = angle(u + sum_j(u_j, r < 1)) + 2 * uniform(-0.5, 0.5)',
    'next x = x + 0.1 * u',
  ];
  return seconds(n, 2, { equations }, 'ssdTheta');
}

/**
 * At a density that puts seven others within r < 1.
 * @param {number} n
 * @param {string} condition
 */
function flock(n, condition) {
  const side = Math.cbrt((4 * Math.PI * n) / 21);
  const equations = [
    ...['dimension 3', `vector x = uniform(0, ${side})`, 'vector v = normal()', `periodic x = ${side}`],
    ...['dx/dt = v', `dv/dt = 0.1 * sum_j(v_j - v, ${condition})`],
  ];
  return seconds(n, 2, { equations }, 'ssdV');
}

/**
 * Each node is joined to five far ones, and five to it.
 * @param {number} n
 */
function edgesFile(n) {
  const file = join(scratch, `edges-${n}.csv`);
  const band = Math.floor(n / 10) - 1;
  const rows = Array.from({ length: 5 * n }, (_, k) => {
    const [node, offset] = [Math.floor(k / 5), 1 + (k % 5) * band + ((Math.imul(k, 2654435761) >>> 8) % band)];
    return `${node},${(node + offset) % n}\n`;
  });
  writeFileSync(file, rows.join(''));
  return file;
}

/** @param {number} n */
function kuramoto(n) {
  const equations = [
    ...['scalar theta = uniform(0, 2 * pi)', 'scalar omega = uniform(-0.5, 0.5)', 'network A'],
    'dtheta/dt = omega + 0.1 * sum_j(A * sin(theta_j - theta))',
  ];
  return seconds(
    n,
    NETWORK_STEPS / 10,
    { equations, networks: { A: { file: edgesFile(n) } } },
    'ssdTheta',
    NETWORK_STEPS,
  );
}

export function rules() {
  const { design } = JSON.parse(readFileSync(join(root, 'bench/baselines/models.json'), 'utf8')).vicsek;
  /** @type {Record<string, { n: number, limit: number, own: (n: number) => number, base: (n: number) => number }>} */
  const rows = {
    "Vicsek's rules, over the typed vicsek": { n: 500_000, limit: 1, own: vicsek, base: () => ours(design, 1).seconds },
    'rank <= 7, over r < R': {
      n: 100_000,
      limit: 3,
      own: (n) => flock(n, 'rank <= 7'),
      base: (n) => flock(n, 'r < 1'),
    },
    'Kuramoto on edges, over C': {
      n: 100_000,
      limit: 1.5,
      own: kuramoto,
      base: (n) => runC('network', [edgesFile(n), n, 5 * n, NETWORK_STEPS]),
    },
  };
  table(
    ['work', 'baseline, s', 'over it', 'over a tenth of the particles'],
    Object.entries(rows),
    ({ n, limit, own, base }) => {
      const [baseline, ratio, growth] = medians(() => {
        const [theirs, large] = [base(n), own(n)];
        return [theirs, large / theirs, large / own(n / 10)];
      });
      return [figure(baseline), atMost(ratio, limit), atMost(growth, 13)];
    },
  );
}

// What a user's own method costs, beside rbm-1 on batches of the same sizes.
import { Session } from 'node:inspector';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../scripts/lib/paths.js';
import { atMost, figure, flockbench, medians, ours, scratch, table } from './measure.js';

/** @typedef {import('./measure.js').Design} Design */

/** Only the end is recorded, so that observables and storage hide little. */
const RUNS = { method: /** @type {const} */ ('rbm-1'), endTime: 100, recordEvery: 1000, replicates: 6000 };
const KURAMOTO = { equations: ['scalar θ = uniform(-pi, pi)', 'dθ/dt = mean_j(sin(θ_j - θ))'] };

/**
 * The design on the batches that one of its runs drew, from a new state each time so that it makes as many runs.
 * @param {Design} design
 * @returns {Design}
 */
function given(design) {
  const file = join(scratch, 'batches.csv');
  ours({ ...design, replicates: 1 }, 1);
  flockbench('export', 1, '--table', 'batches', '--out', file);
  return { ...design, method: 'given', batches: { file } };
}

/**
 * The seconds of the design on this thread, and those of them that a profile finds in the sort.
 * @param {Design} design
 * @returns {Promise<() => number[]>}
 */
async function profiler(design) {
  /** @type {typeof import('../src/engine/library')} */
  const { runDesign } = await import(pathToFileURL(join(root, 'out/main/engine.js')).href);
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  return () => {
    let share = NaN;
    session.post('Profiler.start');
    const began = performance.now();
    runDesign({ observables: ['ssdV'], ...design });
    const seconds = (performance.now() - began) / 1000;
    session.post('Profiler.stop', (_, { profile: { nodes } }) => {
      const hits = (/** @type {RegExp} */ name) =>
        nodes.reduce((sum, { callFrame, hitCount = 0 }) => sum + (name.test(callFrame.functionName) ? hitCount : 0), 0);
      share = hits(/wasm\/sort\//) / hits(/^/);
    });
    return [seconds, share * seconds];
  };
}

export async function methods() {
  /** @type {[string, Design, (design: Design) => Design][]} */
  const rows = [
    ['given, p = 2', {}, given],
    ['given, p = 5, the last batch of 4', { batchSize: 5, replicates: 2000 }, given],
    ['given, a typed model', { model: KURAMOTO, observables: ['ssdTheta'], replicates: 2000 }, given],
    ['round-robin', {}, (design) => ({ ...design, method: 'round-robin' })],
  ];
  table(['method, N = 64', 'rbm-1, s', 'over rbm-1'], rows, (more, change) => {
    const design = { ...RUNS, initial: { perReplicate: true }, ...more };
    const own = change(design);
    const [base, ratio] = medians(() => {
      const { seconds } = ours(design, 1);
      return [seconds, ours(own, 1).seconds / seconds];
    });
    return [figure(base), atMost(ratio, 2)];
  });
  const few = { ...RUNS, replicates: 2000 };
  const plain = await profiler(few);
  /** @type {[string, () => number[]][]} */
  const sorted = [];
  for (const batchBy of ['x', 'x + uniform(0, 1)', 'x + 0.3*normal()'])
    sorted.push([batchBy, await profiler({ ...few, batchBy })]);
  table(['batchBy, N = 64', 'over rbm-1', 'without the sort'], sorted, (own) => {
    const [whole, rest] = medians(() => {
      const [[base], [seconds, sorting]] = [plain(), own()];
      return [seconds / base, (seconds - sorting) / base];
    });
    return [figure(whole), atMost(rest, 2)];
  });

  /** @type {[string, number][]} */
  const sizes = [4096, 16_384, 65_536].map((particles) => [`N = ${particles}`, particles]);
  table(['nearRadius 1, d = 2, at one density', 'ns for a particle and step'], sizes, (particles) => {
    const initial = { positionScale: Math.sqrt(particles) / 4 };
    const design = {
      ...RUNS,
      particles,
      dimension: 2,
      nearRadius: 1,
      initial,
      replicates: 1,
      endTime: 2 ** 23 / 16 / particles,
    };
    return medians(() => [(1e8 * ours(design, 1).seconds) / particles / design.endTime]).map(figure);
  });
}

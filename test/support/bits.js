import { createHash } from 'node:crypto';

const MEASURES = ['n', 'mean', 'sd', 'sem', 'min', 'q05', 'q25', 'median', 'q75', 'q95', 'max'];

/**
 * A hash of all that a design computes: every series, statistic and failure, and the last run's end.
 * @param {typeof import('../../src/engine/library')} engine
 * @param {object} design
 */
export function hashOf({ runDesign, replay }, design) {
  const hash = createHash('sha256');
  // Processors differ in the bits of NaN.
  const add = (/** @type {ArrayLike<number>} */ values) =>
    hash.update(Float64Array.from(values, (value) => (Number.isNaN(value) ? Number.MAX_VALUE : value)));
  for (const result of runDesign(design)) {
    for (const name of result.parameters.observables) {
      for (let replicate = 1; replicate <= result.runs; replicate++) add(result.series(name, replicate));
      for (const measure of MEASURES) add(result.statistic(name, /** @type {'n'} */ (measure)));
    }
    add(result.failures.flatMap(({ replicate, t }) => [replicate, t]));
    const end = [...replay(result, result.runs)].at(-1);
    for (const values of Object.values(end?.fields ?? { x: end?.x ?? [], v: end?.v ?? [] })) add(values);
  }
  return hash.digest('hex').slice(0, 16);
}

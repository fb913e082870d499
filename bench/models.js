// Models typed as equations, beside hand-written C for the same work.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../scripts/lib/paths.js';
import { atMost, execute, figure, medians, ours, runC, table } from './measure.js';

/** @typedef {import('./measure.js').Design} Design */

/** @type {Record<string, { c: [string, ...(string | number)[]], limits: number[], design: Design }>} */
const MODELS = JSON.parse(readFileSync(join(root, 'bench/baselines/models.json'), 'utf8'));

/**
 * In a new process: the milliseconds of a first step of a few particles, less those of a second. That is
 * parsing, lowering, fitting tables, encoding and compiling, with all their code still cold.
 * @param {Design} design
 */
function compileMilliseconds(design) {
  const small = { ...design, particles: 128, endTime: design.tau ?? 0.1, replicates: 1 };
  const script = `
    const { runDesign } = await import(${JSON.stringify(pathToFileURL(join(root, 'out/main/engine.js')).href)});
    const timed = (design) => { const began = performance.now(); runDesign(design); return performance.now() - began; };
    timed({ endTime: 0.1, replicates: 1 });
    console.log(timed(${JSON.stringify(small)}) - timed(${JSON.stringify(small)}));`;
  return Number(execute(process.execPath, ['--input-type=module', '-e', script]).stdout);
}

export function models() {
  const header = ['model', 'C, s', '1 worker / C', '2 workers / C', 'compiling, ms'];
  table(header, Object.entries(MODELS), ({ c: [program, ...args], limits, design }) => {
    const [c, one, two, compiling] = medians(() => {
      const base = runC(program, args);
      return [base, ours(design, 1).seconds / base, ours(design, 2).seconds / base, compileMilliseconds(design)];
    });
    return [figure(c), atMost(one, limits[0]), atMost(two, limits[1]), atMost(compiling, 50)];
  });

  const { design } = MODELS.vicsek;
  const box = String(500 / Math.sqrt(10));
  const equations = [design.model?.equations ?? []].flat().map((line) => line.replace('500', box));
  const tenth = { ...design, model: { equations }, particles: 50_000 };
  table(['model', 'ten times the particles, times the time', 'peak memory, MB'], [['vicsek, from 50,000']], () => {
    const [growth, megabytes] = medians(() => {
      const large = ours(design, 2);
      return [large.seconds / ours(tenth, 2).seconds, large.megabytes];
    });
    return [atMost(growth, 12), atMost(megabytes, 600)];
  });
}

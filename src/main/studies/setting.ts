// Fits the study to a user's model and state: its batch sizes, its end time, and the paper's ΣV = 0.
import { flatten, frameOf, isCentred, planExperiment, valueAt, type Parameters, type Subject } from '../../engine';
import { replayOf, shrunk, velocitiesOf } from '../../engine/run';
import { caseText, differingKeys } from '../../figures/cases/labels';

const END_TIMES = [2, 3, 5, 10, 20, 30, 50, 100, 200];
export const USUAL_END = 10;

/** The paper's setting loses a little more than this share of ssdV by t = 10. */
const ALIGNED = Math.exp(-14);
const PILOT_PARTICLES = 256;

/** Up to five that divide N, as the theorems assume, and up to the paper's 32 where that leaves three. */
export function batchSizesFor(particles: number): number[] {
  const all = Array.from({ length: Math.floor(particles / 2) - 1 }, (_, k) => k + 2).filter((p) => particles % p === 0);
  const small = all.filter((p) => p <= 32);
  const sizes = small.length >= 3 ? small : all;
  return sizes.length <= 5 ? sizes : [0, 1, 2, 3, 4].map((k) => sizes[Math.round((k * (sizes.length - 1)) / 4)]);
}

/** The first round time by which the design's full system has aligned, if it does. */
export function endTimeFor(design: object): number | undefined {
  const [subject] = planExperiment({ ...design, method: 'full', summation: 'direct', observables: ['ssdV'] }).cases;
  const periods = [0, ...END_TIMES].map((t) => Math.round(t / subject.parameters.tau));
  const spreads: number[] = [];
  for (const frame of replayOf(shrunk(subject, PILOT_PARTICLES), 1).frames(periods)) {
    const { ssdV } = velocitiesOf(frame);
    if (ssdV < ALIGNED * spreads[0]) return END_TIMES[spreads.length - 1];
    spreads.push(ssdV);
  }
  return undefined;
}

export function hasMeanVelocity(subject: Subject): boolean {
  return !isCentred(velocitiesOf(frameOf(replayOf(shrunk(subject, subject.given ? Infinity : PILOT_PARTICLES), 1), 0)));
}

/** The keys of a design that the study takes. */
export const SETTING_KEYS = /^(model|initial|particles|dimension|seed)(\.|$)/;

/** What differs from the paper's setting, or nothing. */
export function settingName(parameters: Parameters): string {
  const cases = [parameters, planExperiment({}).cases[0].parameters].map((own) => ({
    parameters: own,
    experiment: 0,
    experimentName: '',
  }));
  // A kernel's own keys have no like in the paper's kernel to differ from.
  const ofKernel = Object.keys(flatten(parameters)).filter(
    (key) => key.startsWith('model.kernel.') && valueAt(cases[1].parameters, key) === undefined,
  );
  const keys = [...new Set([...differingKeys(cases), ...ofKernel])].filter((key) => SETTING_KEYS.test(key));
  return caseText(
    cases[0],
    keys.filter((key) => key !== 'model.kernel.type' || !ofKernel.includes('model.kernel.formula')),
  );
}

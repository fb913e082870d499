// What an experiment will take, and what may go wrong with it.
import type { Case } from '../../engine/design/cases';
import { referenceSeconds, runSeconds, sharesReference, storedBytes } from '../../engine/design/cost';
import { runsOf } from '../../engine/design/parameters';
import { Machine } from '../../engine/run/machine';
import { referenceKey } from '../../engine/run/reference';
import { measureStart } from '../../engine/run/start';
import type { Subject } from '../../engine/run/stepper';
import { leading } from '../../engine/state';
import { rounded } from '../../engine/text';
import { conditionText, flockingCondition, stepLoad } from '../../engine/theory/kernel';
import type { Forecast } from '../records';

/** Each look at a kernel takes milliseconds, and a sweep may have thousands. */
const MOST_EXAMINED = 24;
const SAMPLED_PARTICLES = 2048;

/** Sending out, storing and summarising a case, however small. */
const CASE_SECONDS = 1e-3;

/** The case with no more than `most` particles: the first of a file's, or fewer drawn. */
export function shrunk({ parameters, given }: Subject, most: number): Subject {
  const particles = Math.min(parameters.particles, most);
  return {
    parameters: { ...parameters, particles, batchSize: Math.min(parameters.batchSize, particles) },
    given: given && leading(given, most),
  };
}

/** Some of the cases that differ in `key`, from the first to the last. */
function examined(cases: Case[], key: (subject: Case) => unknown): Case[] {
  const distinct = [...Map.groupBy(cases, (subject) => JSON.stringify(key(subject))).values()].map(([first]) => first);
  return distinct.filter((_, k) => k % Math.ceil(distinct.length / MOST_EXAMINED) === 0 || k === distinct.length - 1);
}

function* warningsOf(cases: Case[]): Generator<string> {
  const where = ({ number }: Case): string => (cases.length > 1 ? `In case ${number}, t` : 'T');
  const unstable = examined(cases, ({ parameters: { model, dt } }) => [model, dt]).find(
    ({ parameters }) => stepLoad(parameters) > 1 + 1e-12,
  );
  if (unstable) {
    const load = stepLoad(unstable.parameters);
    yield `${where(unstable)}he step may be unstable: κ·ψ·dt reaches ${rounded(load)}, and should be at most 1. Use dt ≤ ${rounded(unstable.parameters.dt / load, 2)}.`;
  }
  const machine = new Machine();
  for (const subject of examined(cases, ({ parameters: { model, initial, dimension } }) => [
    model,
    initial,
    dimension,
  ])) {
    const { parameters, given } = shrunk(subject, SAMPLED_PARTICLES);
    const { diameterX, diameterV } = measureStart(machine, { given, parameters: { ...parameters, replicates: 1 } });
    const condition = flockingCondition(parameters, diameterX, diameterV);
    if (condition.holds || diameterV === 0) continue;
    yield `${where(subject)}${conditionText(condition).slice(1)}. The flock may or may not align.`;
    return;
  }
}

export function forecastOf(cases: Case[]): Forecast {
  const total = (of: (subject: Case) => number, among = cases): number =>
    among.reduce((sum, subject) => sum + of(subject), 0);
  const references = [
    ...new Map(
      cases
        .filter(({ parameters }) => sharesReference(parameters))
        .map((subject) => [referenceKey(subject.parameters), subject]),
    ).values(),
  ];
  return {
    cases: cases.length,
    runs: total(({ parameters }) => runsOf(parameters)),
    seconds:
      total(({ parameters }) => CASE_SECONDS + runsOf(parameters) * runSeconds(parameters)) +
      total(({ parameters }) => referenceSeconds(parameters), references),
    bytes: total(({ parameters }) => storedBytes(parameters, runsOf(parameters))),
    warnings: [...warningsOf(cases)],
  };
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { rowsOf } from '../../src/engine/base/state';
import { periodsOf } from '../../src/engine/case/parameters';
import { planExperiment } from '../../src/engine/design/cases';
import { InputError, runDesign } from '../../src/engine/library';
import { stepperOf } from '../../src/engine/run/stepper';

fc.configureGlobal({ seed: 20260101 });

export const referencePath = (name) => join(import.meta.dirname, '../data/reference', name);
export const referenceJson = (name) => JSON.parse(readFileSync(referencePath(name), 'utf8'));

export const state64 = readFileSync(referencePath('state-64.csv'), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(',').map(Number));

/** The keys of a design that starts from these rows of x1…xd, v1…vd. */
export const startingFrom = (rows) => ({ initial: { file: 'given' }, copies: [{ file: 'given', rows }] });

export const caseOf = (design) => planExperiment(design).cases[0];
export const runOne = (design) => runDesign(design)[0];
export function finalRows(design, replicate = 1) {
  const subject = caseOf(design);
  return rowsOf(stepperOf(subject, replicate).advanceTo(periodsOf(subject.parameters)).state());
}
export const zip = ({ x, v }) => x.map((xi, i) => [...xi, ...v[i]]);

export function largestGap(a, b) {
  const [left, right] = [a, b].map((values) => [...values].flat());
  if (left.length !== right.length || !left.length)
    throw new Error(`Comparing ${left.length} values with ${right.length}`);
  return left.reduce((gap, value, k) => Math.max(gap, Math.abs(value - right[k])), 0);
}

/** The message with which `action` refuses its input. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('It was not refused.');
}

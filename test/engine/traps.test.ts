// Designs that once gave a wrong number, or no warning.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planExperiment } from '../../src/engine/design/cases';
import { outcomeSummary, outcomes, replay } from '../../src/engine/library';
import { warningsOf } from '../../src/engine/run';
import { ROOT, place } from '../support/cli';
import { refusal, runOne } from '../support/engine';
import { lines } from '../support/typed';

const FAULTS = JSON.parse(readFileSync(join(ROOT, 'test/data/faults/cases.json'), 'utf8'));

test.each(FAULTS.filter(({ observable }) => observable))('$what', ({ design, observable, right, within }) =>
  expect(Math.abs(runOne(design).series(observable, 1).at(-1) - right)).toBeLessThan(within),
);

test.each(FAULTS.filter(({ warning }) => warning))('$what', ({ design, warning }) => {
  const here = place();
  for (const command of ['check', 'run']) {
    const { status, stderr } = here.cli(command, here.write('design.json', design));
    expect([status, stderr.split('\n').filter((line) => line.startsWith('Warning: '))]).toEqual([
      0,
      expect.arrayContaining([expect.stringContaining(warning)]),
    ]);
  }
});

const said = (equations, more = {}) =>
  warningsOf(planExperiment({ model: lines(...equations), method: 'full', ...more })).join('\n');
const BOX = ['vector x = uniform(0, 3)', 'periodic x = 3'];

describe('a warning', () => {
  test.each(['dxdt', 'dx', 'ẋ', 'xdot', 'dx_dt'])('takes %s for the equation that was meant', (name) =>
    expect(said(['vector x = normal()', `${name} = -x`])).toMatch(/nothing uses.*write dx\/dt[^]*Nothing moves/),
  );

  test.each([
    ['in a factor', 'mean_j((r < 2) * (x_j - x))'],
    ['in an if', 'mean_j(if(r^2 <= 4, x_j - x, 0 * x))'],
    ['in a kink', 'mean_j(max(0, 2 - r) * (x_j - x))'],
  ])('finds a long reach %s', (_, rate) => expect(said([...BOX, `dx/dt = ${rate}`])).toMatch(/reaches to 2,/));

  test('finds a long reach in one case of a sweep', () =>
    expect(
      said([...BOX, 'parameter R = 1', 'dx/dt = mean_j(x_j - x, r < R)'], {
        sweep: { 'model.parameters.R': [1, 1.75] },
      }),
    ).toMatch(/reaches to 1.75,/));

  test('is absent where the model is sound', () =>
    expect(
      said([...BOX, 'k = 2 * pi / 3', 'dx/dt = mean_j(x_j - x, r < 1.5)', 'observe wave = mean(cos(k * x[1]))']),
    ).toBe(''));

  const MODELS = join(ROOT, 'resources/models');
  test.each(readdirSync(MODELS).filter((name) => name.endsWith('.json')))('is absent from the example %s', (name) => {
    const here = place();
    here.write('design.json', here.ok('models', name.replace('.json', ''), '--example'));
    expect(here.json('check', 'design.json').warnings.join('\n')).not.toMatch(
      /nothing uses|Nothing moves|box|periodic/,
    );
  });
});

test('a condition on what is no number fails, unless the rest decides it', () => {
  const result = runOne({ particles: 4, endTime: 1, replicates: 3, observables: ['ssdV'] });
  const NONE = 'log(-last(ssdV))';
  const firstOf = (text) => outcomes(result, text)[0];
  for (const text of [
    `${NONE} < 1`,
    `not (${NONE} < 1)`,
    `${NONE} != 1`,
    `if(${NONE} > 0, 1, 2)`,
    'when(log(-ssdV) > 0)',
  ])
    expect(firstOf(text), text).toBeNaN();
  expect([`${NONE} < 1 or last(ssdV) > 0`, `${NONE} < 1 and last(ssdV) < 0`].map(firstOf)).toEqual([1, 0]);
  expect(outcomeSummary([result], `${NONE} < 1`)[0]).toMatchObject({ n: 0, failed: 3 });
});

test.each([0, 4, 1.5])('replicate %s of 3 cannot be replayed', (replicate) =>
  expect(refusal(() => replay(planExperiment({ replicates: 3 }).cases[0], replicate))).toMatch(/^replicate: /),
);

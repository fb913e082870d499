import { describe, expect, test } from 'vitest';
import { rowsOf } from '../../src/engine/base/state';
import { psiOf } from '../../src/engine/cucker-smale/kernels';
import { advanceBatches } from '../../src/engine/cucker-smale/plain/methods';
import { exactExpectation } from '../../src/engine/cucker-smale/theory/exact';
import { runDesign } from '../../src/engine/library';
import { referenceStepperOf, stepperOf } from '../../src/engine/run/stepper';
import { caseOf, finalRows, largestGap, referenceJson, runOne, startingFrom, state64, zip } from '../support/engine';

describe.each(referenceJson('deterministic.json'))('the system with beta $beta', (system) => {
  const design = {
    ...startingFrom(zip(system)),
    model: { coupling: system.coupling, kernel: { beta: system.beta } },
    endTime: system.endTime,
  };

  test.each(['euler', 'rk4'])('agrees under %s', (integrator) => {
    expect(largestGap(finalRows({ ...design, method: 'full', integrator }), zip(system[integrator]))).toBeLessThan(
      1e-12,
    );
  });

  test.each([0.1, 2])('has its exact reference within 1e-10 at tau %s', (tau) => {
    const solved = referenceStepperOf(caseOf({ ...design, tau, reference: 'exact' }), 1)
      .advanceTo(2 / tau)
      .state();
    expect(largestGap(rowsOf(solved), zip(system.exact))).toBeLessThan(1e-10);
  });

  test('agrees under given batches, in the vector code and the plain statement', () => {
    const { tau, dt, batches } = system.givenBatches;
    const subject = caseOf({ ...design, tau, dt, batchSize: 4 });
    const { parameters } = subject;
    const stepper = stepperOf(subject, 1);
    const { machine, solver } = stepper.group;
    const list = machine.allocate(4 * parameters.particles);
    for (const batch of batches) {
      machine.integers(list, batch.length).set(batch);
      solver.advanceBatches(list, 1, batch.length, 1);
    }
    expect(largestGap(rowsOf(stepper.state()), zip(system.givenBatches))).toBeLessThan(1e-12);
    const plain = advanceBatches(system, batches, {
      psi: psiOf(parameters.model.kernel),
      coupling: system.coupling,
      integrator: 'euler',
      dt,
      substeps: 2,
    });
    expect(largestGap(zip(plain), zip(system.givenBatches))).toBeLessThan(1e-12);
  });
});

test.each(referenceJson('ensembles.json'))(
  'the ensemble of $method, p $batchSize, tau $tau, dt $dt agrees',
  ({ method, batchSize, tau, dt, t, replicates, ...expected }) => {
    const result = runOne({
      ...startingFrom(state64),
      method,
      batchSize,
      tau,
      dt,
      endTime: t,
      replicates,
      recordEvery: 1000,
      observables: Object.keys(expected),
    });
    for (const [name, { mean, sem }] of Object.entries(expected)) {
      const combined = Math.hypot(sem, result.statistic(name, 'sem').at(-1));
      expect(Math.abs(result.statistic(name, 'mean').at(-1) - mean), name).toBeLessThan(4.5 * combined);
    }
  },
);

describe('a constant kernel', () => {
  const design = {
    model: { coupling: 1.5, kernel: { type: 'constant', value: 0.6 } },
    particles: 24,
    dimension: 2,
    endTime: 1,
    replicates: 4000,
    observables: ['ssdV', 'errorV'],
  };

  test('has the closed forms that the NumPy oracle gives', () => {
    const { ssdV, errorVSquared } = exactExpectation(
      caseOf({ ...design, method: 'rbm-r', batchSize: 3, dt: 0.05 }).parameters,
    );
    expect(ssdV.at(-1)).toBeCloseTo(0.18000925700616074, 14);
    expect(2 * errorVSquared.at(-1)).toBeCloseTo(0.01920306728523477, 14);
  });

  test.each(runDesign({ ...design, sweep: { method: ['rbm-1', 'rbm-r'], batchSize: [2, 3, 12], dt: [0.1, 0.025] } }))(
    'meets them in case $number',
    (result) => {
      const exact = exactExpectation(result.parameters);
      const [start] = result.statistic('ssdV', 'mean');
      expect(Math.abs(result.statistic('ssdV', 'mean').at(-1) - start * exact.ssdV.at(-1))).toBeLessThan(
        4.5 * result.statistic('ssdV', 'sem').at(-1),
      );
      const squares = Array.from({ length: result.runs }, (_, k) => result.series('errorV', k + 1).at(-1) ** 2);
      const mean = squares.reduce((a, b) => a + b) / squares.length;
      const sem = Math.sqrt(
        squares.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (squares.length - 1) / squares.length,
      );
      expect(Math.abs(mean - start * exact.errorVSquared.at(-1))).toBeLessThan(4.5 * sem);
    },
  );
});

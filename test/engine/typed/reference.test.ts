// Values from independent NumPy statements, `models.py` and `rules.py`, under given batches.
import { describe, expect, test } from 'vitest';
import { edgesOf } from '../../../src/engine/base/network';
import { rowsOf } from '../../../src/engine/base/state';
import { Machine } from '../../../src/engine/machine/machine';
import { Stepper } from '../../../src/engine/run/stepper';
import { caseOf, largestGap, referenceJson } from '../../support/engine';
import { flat, particlesOf, plainPeriodOfCase, startingWith } from '../../support/typed';

const MODELS = Object.entries({ ...referenceJson('models.json'), ...referenceJson('rules.json') });

describe.each(MODELS)('%s', (_, { equations, dimension, tau, dt, endTime, start, results }) => {
  test.each(results)(
    '$method, $integrator, near $nearRadius',
    ({ method, integrator = 'euler', nearRadius, periods, end, observed }) => {
      const design = {
        model: { equations },
        ...startingWith(start),
        method,
        integrator,
        tau,
        dt,
        endTime,
        batchSize: 3,
        dimension,
      };
      const subject = caseOf({ ...design, ...(nearRadius && { nearRadius }) });
      const { parameters } = subject;
      const expected = startingWith(end).copies[0].rows;
      const stepper = new Stepper(new Machine(), { ...subject, replicates: 1 }, 1);
      const { machine, solver } = stepper.group;
      const list = machine.allocate(4 * 100);
      let plain = particlesOf(stepper.state());
      const [earlier, links] = [[], solver.networks?.()[0]];
      const edges = links ? edgesOf(links) : [];
      const network = (_, i, j) => edges.find(([source, target]) => source === j && target === i)?.[2] ?? 0;
      periods.forEach((batches, period) => {
        machine.integers(list, 100).set(batches.flat());
        solver.beginPeriod(period);
        if (method === 'full') solver.advanceAll(0);
        if (method === 'rbm-1') solver.advanceBatches(list, 3, 3, 1);
        if (method === 'rbm-r') solver.advanceBatches(list, 1, 3, 3);
        if (method === 'mc') solver.advanceOnGraph(0, list);
        solver.endPeriod();
        plain = plainPeriodOfCase(parameters, plain, period, method === 'full' ? [[...plain.keys()]] : batches, {
          earlier,
          network,
        });
      });
      expect(largestGap(rowsOf(stepper.state()), expected)).toBeLessThan(1e-11);
      expect(largestGap(flat(plain), expected)).toBeLessThan(1e-11);
      const values = Object.values(observed);
      if (values.length) expect(largestGap(solver.observe(0, endTime), values)).toBeLessThan(1e-11);
    },
  );
});

// Random models of rules, ranks, networks, delays and walls: the compiled step against the plain statement.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsOf } from '../../../src/engine/base/state';
import { Machine } from '../../../src/engine/machine/machine';
import { Stepper } from '../../../src/engine/run/stepper';
import { caseOf, largestGap } from '../../support/engine';
import { flat, particlesOf, plainPeriodOfCase } from '../../support/typed';

const word = (list) => fc.constantFrom(...list);
const product = (list) =>
  fc.tuple(word(list), word(['+', '*', '-']), word(list)).map((parts) => `(${parts.join(' ')})`);

const OWN = ['a', 'dt', 't', 'rho', 'erf(a)', 'asin(tanh(a))', 'acos(clamp(a, -0.9, 0.9))', 'angle(v)', 'cross(x, v)'];
const SPACE = ['toWall[1]', 'norm(toWall)', 'unwrapped(x)[1]', 'past(a, 0.2)', 'past(x, 0.1)[1]'];
const PAIR = ['a_j', 'u_j', 'rho_j', 'r', 'A', 'past(a_j, 0.3)', 'past(r, 0.1)', 'cross(v, v_j)'];
const CONDITIONS = ['', ', r < 1', ', A > 0', ', r < 1.2 and a_j > a'];

const sums = (ranked) =>
  fc.oneof(
    fc
      .tuple(
        word(['sum_j', 'mean_j']),
        product([...PAIR, ...(ranked ? ['rank'] : [])]),
        word([...CONDITIONS, ...(ranked ? [', rank <= 3'] : [])]),
      )
      .map(([sum, term, condition]) => `${sum}(${term}${condition})`),
    fc
      .tuple(word(['min_j', 'max_j']), word(PAIR), word(CONDITIONS))
      .map(([sum, term, condition]) => `clamp(${sum}(${term}${condition}), -3, 3)`),
  );

const models = (ranked) => {
  const term = fc.tuple(product([...OWN, ...SPACE]), sums(ranked)).map(([own, sum]) => `sin(${own} + ${sum})`);
  const box = word(['', 'periodic x = 3', 'periodic x = [3, 4]', 'periodic x[1] = 3']);
  return fc
    .tuple(box, term, term, term)
    .map(([periodic, first, second, third]) => [
      ...['dimension 2', 'vector x = uniform(0, 3)', 'vector v = normal()', 'scalar a = normal()', periodic],
      ...[
        'wall [0, -1], [3, -1], [4, 2]',
        'wall circle([1, 5], 1)',
        'network A = 0.5 * (mod(index + 2 * index_j, 3) == 0)',
      ],
      ...['u = cos(a) * x[1]', 'rho = 1 + sum_j(1 - r, r < 1)', 'dx/dt = v', `da/dt = ${first}`],
      ...[`next a = a + dt * ${second}`, `next v = v + dt * [${third}, next(a)]`, 'next x = x + dt * next(v)'],
    ]);
};

test.each([
  ['full', 9, 60],

  ['rbm-1', 9, 60],
])('under %s with %i particles', (method, particles, numRuns) =>
  fc.assert(
    fc.property(models(method === 'full'), (equations) => {
      const subject = caseOf({
        model: { equations },
        method,
        particles,
        batchSize: 3,
        tau: 0.2,
        dt: 0.1,
        endTime: 0.4,
      });
      const stepper = new Stepper(new Machine(), { ...subject, replicates: 1 }, 1);
      const { machine, solver } = stepper.group;
      const list = machine.allocate(4 * particles);
      const more = { earlier: [], network: (_, i, j) => ((i + 1 + 2 * (j + 1)) % 3 ? 0 : 0.5) };
      let plain = particlesOf(stepper.state());
      for (const period of [0, 1]) {
        const order = plain.map((_, k) => (k * (period + 1)) % particles);
        machine.integers(list, particles).set(order);
        solver.beginPeriod(period);
        if (method === 'full') solver.advanceAll(0);
        else solver.advanceBatches(list, 3, 3, 1);
        solver.endPeriod();
        const batches = method === 'full' ? [[...plain.keys()]] : [0, 3, 6].map((k) => order.slice(k, k + 3));
        plain = plainPeriodOfCase(subject.parameters, plain, period, batches, more);
      }
      expect(largestGap(rowsOf(stepper.state()), flat(plain))).toBeLessThan(1e-10);
    }),
    { seed: 7, numRuns, endOnFailure: true },
  ),
);

test("with a rule's draw and a named noise, which the plain statement is told", () =>
  fc.assert(
    fc.property(models(true), word(['uniform(-1, 1)', 'normal()']), (text, draw) => {
      const equations = [
        ...text.map((line) =>
          line.replace('next a = a', 'next a = a + 0.1 * next(q)').replace('da/dt =', 'da/dt = v[1] * W +'),
        ),
        ...['scalar q = 0', `next q = ${draw}`, 'scalar noise W', 'scalar w = 0', 'dw/dt = W'],
      ];
      const subject = caseOf({ model: { equations }, method: 'full', particles: 9, tau: 0.1, endTime: 0.4 });
      const stepper = new Stepper(new Machine(), { ...subject, replicates: 1 }, 1);
      const earlier = [];
      let plain = particlesOf(stepper.state());
      for (const period of [0, 1, 2, 3]) {
        const [before, after] = [plain, particlesOf(stepper.advanceTo(period + 1).state())];
        plain = plainPeriodOfCase(subject.parameters, plain, period, [[...plain.keys()]], {
          earlier,
          network: (_, i, j) => ((i + 1 + 2 * (j + 1)) % 3 ? 0 : 0.5),
          drawn: (i) => (draw === 'normal()' ? after[i].q[0] : (after[i].q[0] + 1) / 2),
          normals: () => (i) => (after[i].w[0] - before[i].w[0]) / Math.sqrt(0.1),
        });
      }
      expect(largestGap(rowsOf(stepper.state()), flat(plain))).toBeLessThan(1e-10);
    }),
    { seed: 7, numRuns: 30, endOnFailure: true },
  ));

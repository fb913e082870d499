import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitOrder } from '../../src/engine/analysis/inference';
import { rowsOf } from '../../src/engine/base/state';
import { psiOf } from '../../src/engine/cucker-smale/kernels';
import { plainPeriod } from '../../src/engine/cucker-smale/plain/methods';
import { observe } from '../../src/engine/cucker-smale/plain/observables';
import { runCase, runDesign } from '../../src/engine/library';
import { Machine } from '../../src/engine/machine/machine';
import { simulate } from '../../src/engine/run/simulate';
import { stepperOf } from '../../src/engine/run/stepper';
import { caseOf, finalRows, largestGap, runOne, startingFrom, state64, zip } from '../support/engine';

const EVERY = [
  'ssdV',
  'ssdX',
  'errorV',
  'errorX',
  'momentum1',
  'momentumDrift',
  'energy',
  'diameterV',
  'diameterX',
  'batchErrorV',
  'clockErrorV',
];
const KERNELS = [
  {},
  { length: 0.3 },
  { beta: 0.7, length: 2 },
  { beta: 1.5 },
  { type: 'constant', value: 0.4 },
  { type: 'exponential', floor: 0.3 },
  { type: 'gaussian', length: 1.5 },
  { type: 'cutoff', length: 0.9 },
  { type: 'expression', formula: '1/(2+sin(r)+r^1.3)' },
];

const designs = (methods, most = 40) =>
  fc
    .record({
      method: fc.constantFrom(...methods),
      particles: fc.integer({ min: 2, max: most }),
      batchSize: fc.oneof(fc.constant(0), fc.nat(most)),
      dimension: fc.constantFrom(1, 1, 2, 3, 4, 16),
      integrator: fc.constantFrom('euler', 'rk4'),
      dt: fc.constantFrom(0.1, 0.05),
      seed: fc.nat(),
      model: fc.record({ coupling: fc.constantFrom(0.5, 2), kernel: fc.constantFrom(...KERNELS) }),
      initial: fc.record({
        distribution: fc.constantFrom('uniform', 'normal', 'two-flocks', 'ring'),
        seed: fc.nat(),
        perReplicate: fc.boolean(),
      }),
    })
    .map((design) => ({
      ...design,
      batchSize: 2 + (design.batchSize % (design.particles - 1)),
      ...(design.method === 'round-robin' && { batchSize: 2, particles: design.particles + (design.particles % 2) }),
      ...(design.method === 'sorted' && { method: 'rbm-1', batchBy: 'x[1] + normal()' }),
    }));

const drawnBy = (stepper) => stepper.batches().flatMap((batch) => [...batch]);
const drawsOf = (design, periods, replicate = 1) => {
  const stepper = stepperOf(caseOf({ observables: ['ssdV'], ...design }), replicate);
  return Array.from({ length: periods }, (_, k) => drawnBy(stepper.advanceTo(k + 1)));
};

function expectPlainAgrees(design, periods) {
  const subject = caseOf({ ...design, endTime: periods / 10, replicates: 2, observables: EVERY });
  const { method, model, integrator, dt, dimension, particles } = subject.parameters;
  const replicate = method === 'full' ? 1 : 2;
  const dynamics = {
    psi: psiOf(model.kernel),
    coupling: model.coupling,
    integrator,
    dt,
    substeps: Math.round(0.1 / dt),
  };
  const stepper = stepperOf(subject, replicate);
  const rows = rowsOf(stepper.state());
  let flock = { x: rows.map((row) => row.slice(0, dimension)), v: rows.map((row) => row.slice(dimension)) };
  const path = [flock];
  const clocks = new Array(particles).fill(0);
  for (let period = 1; period <= periods; period++) {
    const drawn = drawnBy(stepper.advanceTo(period));
    flock = plainPeriod(
      method,
      flock,
      stepper.batches().map((batch) => [...batch]),
      dynamics,
    );
    if (method === 'rbm-r') drawn.forEach((i) => clocks[i]++);
    else clocks.fill(period);
  }
  while (path.length <= Math.max(periods, ...clocks))
    path.push(plainPeriod('full', path.at(-1), [[...clocks.keys()]], dynamics));
  expect(largestGap(rowsOf(stepper.state()), zip(flock))).toBeLessThan(1e-13);
  const result = runCase(subject);
  const expected = observe(flock, path, periods, clocks);
  for (const name of EVERY)
    expect(Math.abs(result.series(name, replicate).at(-1) - expected[name]), name).toBeLessThan(
      1e-13 * Math.max(1, expected[name]),
    );
}

describe('the vector code', () => {
  test('agrees with the plain statement, states and observables', () => {
    fc.assert(
      fc.property(designs(['full', 'rbm-1', 'rbm-r', 'mc', 'round-robin', 'sorted']), (design) =>
        expectPlainAgrees(design, 2),
      ),
      { numRuns: 120 },
    );
  });

  test.each([
    { method: 'full', particles: 301, dimension: 3 },
    { method: 'rbm-1', particles: 67, batchSize: 33, dimension: 2 },
    { method: 'full', particles: 530, dimension: 1 },
    { method: 'full', particles: 259, dimension: 2, integrator: 'rk4' },
    { method: 'rbm-1', particles: 65, batchSize: 32 },
    { method: 'rbm-1', particles: 66, batchSize: 21, dimension: 2 },
    { method: 'rbm-r', particles: 90, batchSize: 27, dimension: 3 },
    ...[1, 2, 3, 5].flatMap((dimension) =>
      [0.1, 0.025].map((dt) => ({ method: 'rbm-1', particles: 270, dimension, dt })),
    ),
    { method: 'mc', particles: 130, batchSize: 10 },
  ])('agrees across tiles and blocks: %j', (design) => expectPlainAgrees(design, 1));

  test('gives a run the same bits in any slice', () => {
    fc.assert(
      fc.property(
        designs(['rbm-1', 'rbm-r', 'mc', 'round-robin', 'sorted']),
        fc.integer({ min: 1, max: 30 }),
        (design, replicate) => {
          const subject = caseOf({ ...design, endTime: 0.5, observables: EVERY });
          const alone = simulate(new Machine(), { ...subject, first: replicate, count: 1 }).series;
          const together = simulate(new Machine(), { ...subject, first: 1, count: 30 }).series;
          expect(together.slice((replicate - 1) * alone.length, replicate * alone.length)).toEqual(alone);
        },
      ),
      { numRuns: 40 },
    );
  });

  test('keeps the bits of stream version 1', () => {
    const results = runDesign({
      replicates: 1,
      batchSize: 3,
      initial: { distribution: 'normal' },
      sweep: { method: ['full', 'rbm-1', 'rbm-r', 'mc'] },
    });
    expect(results.map((result) => result.series('ssdX', 1).at(-1))).toMatchInlineSnapshot(`
      [
        6.8902014340732,
        6.542979974051862,
        6.835798373307774,
        7.12089353607404,
      ]
    `);
  });
});

test('a case of a later stream is refused, and one with none is of the first', () => {
  const { stream, ...subject } = caseOf({ replicates: 1 });
  expect(() => runCase({ ...subject, stream: stream + 1 })).toThrow(
    `stream ${stream + 1}, and this release has up to ${stream}. Upgrade`,
  );
  expect(runCase(subject).series('ssdV', 1)).toEqual(runCase({ ...subject, stream: 1 }).series('ssdV', 1));
});

describe('invariants', () => {
  test('momentum is conserved, and energy and the velocity diameter never rise', () => {
    fc.assert(
      fc.property(designs(['full', 'rbm-1', 'rbm-r'], 80), (design) => {
        const result = runOne({
          ...design,
          integrator: 'euler',
          replicates: 2,
          endTime: 5,
          observables: ['momentumDrift', 'energy', 'diameterV'],
        });
        expect(Math.max(...result.statistic('momentumDrift', 'max'))).toBeLessThan(1e-13);
        for (const name of ['energy', 'diameterV']) {
          const series = result.series(name, 1);
          expect(Math.max(...series.slice(1).map((value, k) => value - series[k])), name).toBeLessThanOrEqual(
            4 * Number.EPSILON * series[0],
          );
        }
      }),
    );
  });

  test('mc does not conserve momentum', () => {
    expect(
      runOne({ method: 'mc', observables: ['momentumDrift'] })
        .statistic('momentumDrift', 'median')
        .at(-1),
    ).toBeGreaterThan(1e-3);
  });

  test('with p = N both batch methods are the full system', () => {
    fc.assert(
      fc.property(designs(['rbm-1', 'rbm-r'], 70), (design) => {
        const whole = { ...design, batchSize: design.particles, endTime: 2 };
        expect(largestGap(finalRows(whole), finalRows({ ...whole, method: 'full' }))).toBeLessThan(1e-13);
      }),
      { numRuns: 40 },
    );
  });

  test('ssdV keeps its digits when the mean velocity is far from zero', () => {
    const coarse = state64.map(([x, v]) => [x, Math.round(v * 2 ** 20) / 2 ** 20]);
    const [near, far] = [0, 2 ** 30].map(
      (offset) =>
        runOne({ ...startingFrom(coarse.map(([x, v]) => [x, v + offset])), replicates: 1, endTime: 0.1 }).series(
          'ssdV',
          1,
        )[0],
    );
    expect(far).toBeCloseTo(near, 14);
  });
});

describe('orders of convergence', () => {
  test.each([
    ['euler', 1],
    ['rk4', 4],
  ])('%s has order %i', (integrator, order) => {
    const dts = [0.1, 0.05, 0.025];
    const results = runDesign({
      method: 'full',
      integrator,
      reference: 'exact',
      endTime: 1,
      observables: ['errorV'],
      sweep: { dt: dts },
    });
    expect(
      fitOrder(
        dts,
        results.map((result) => result.series('errorV', 1).at(-1)),
      ).slope,
    ).toBeCloseTo(order, 1);
  });

  test.each(['rbm-1', 'rbm-r'])('%s has order one half in tau', (method) => {
    const taus = [0.025, 0.0125, 0.00625];
    const results = runDesign({
      method,
      dt: 0.00625,
      endTime: 1,
      replicates: 400,
      observables: ['errorV'],
      sweep: { tau: taus },
    });
    expect(
      fitOrder(
        taus,
        results.map((result) => result.statistic('errorV', 'rms').at(-1)),
      ).slope,
    ).toBeCloseTo(0.5, 1);
  });
});

describe('batches', () => {
  test.each([
    [{ method: 'rbm-r', particles: 7, batchSize: 2 }, 2, 42],
    [{ method: 'rbm-r', particles: 6, batchSize: 3 }, 3, 120],
    [{ method: 'rbm-1', particles: 5, batchSize: 2 }, 5, 120],
    [{ method: 'mc', particles: 5, batchSize: 3 }, 2, 20],
  ])('are uniform over every ordered draw: %j', (design, size, outcomes) => {
    const drawn = drawsOf(design, 12_000).flat();
    const counts = new Map();
    for (let k = 0; k < drawn.length; k += size)
      counts.set(String(drawn.slice(k, k + size)), (counts.get(String(drawn.slice(k, k + size))) ?? 0) + 1);
    expect(counts.size).toBe(outcomes);
    const expected = drawn.length / size / outcomes;
    const chiSquared = [...counts.values()].reduce((sum, seen) => sum + (seen - expected) ** 2 / expected, 0);
    expect(Math.abs(chiSquared - (outcomes - 1))).toBeLessThan(4.5 * Math.sqrt(2 * (outcomes - 1)));
  });

  test('have no modulo bias', () => {
    // With this bound, scaling without rejection gives multiples of three half of the time.
    const wasm = stepperOf(caseOf({}), 1).group.machine.code;
    const draws = 30_000;
    const multiples = Array.from({ length: draws }, () => wasm.below(3 * 2 ** 30) >>> 0).filter(
      (value) => value % 3 === 0,
    );
    expect(Math.abs(multiples.length / draws - 1 / 3)).toBeLessThan(4.5 * Math.sqrt(2 / 9 / draws));
  });

  // 2¹⁶ mod 1000 is 536, so without rejection 536 particles would each get 66 shares to the others' 65.
  test('have none in draws of 16 bits either', () => {
    const stepper = stepperOf(caseOf({ particles: 1000, observables: ['ssdV'], endTime: 1000 }), 1);
    const shares = new Array(1000).fill(0);
    for (let bits = 0; bits < 65536; bits++) shares[(bits * 1000) >> 16]++;
    let [draws, favoured, chiSquared] = [0, 0, 0];
    const seen = new Array(1000).fill(0);
    for (let period = 1; period <= 6000; period++) {
      drawnBy(stepper.advanceTo(period)).forEach((member, k) => {
        if (k % 2) return;
        draws++;
        seen[member]++;
        if (shares[member] === 66) favoured++;
      });
    }
    for (const times of seen) chiSquared += (times - draws / 1000) ** 2 / (draws / 1000);
    const sem = Math.sqrt((0.536 * 0.464) / draws);
    expect((536 * 66) / 65536 - 0.536).toBeGreaterThan(10 * sem);
    expect(Math.abs(favoured / draws - 0.536)).toBeLessThan(4.5 * sem);
    expect(Math.abs(chiSquared - 999)).toBeLessThan(4.5 * Math.sqrt(2 * 999));
  });

  test('of rbm-1 make every pairing equally likely, whatever the pairing before', () => {
    const pairings = drawsOf({ method: 'rbm-1', particles: 6, endTime: 3000 }, 22_501).map((drawn) =>
      String([0, 2, 4].map((k) => drawn.slice(k, k + 2).sort()).sort()),
    );
    const counts = [...Map.groupBy(pairings.slice(1), (pairing, k) => `${pairings[k]} then ${pairing}`).values()].map(
      ({ length }) => length,
    );
    expect(counts).toHaveLength(15 * 15);
    expect(Math.abs(counts.reduce((sum, seen) => sum + (seen - 100) ** 2 / 100, 0) - 224)).toBeLessThan(
      4.5 * Math.sqrt(2 * 224),
    );
  });

  test.each(['rbm-1', 'rbm-r'])('of %s are uniform in a large flock too', (method) => {
    const gaps = new Array(1099).fill(0);
    const periods = drawsOf({ method, particles: 1100, endTime: 20 }, 200);
    for (const drawn of periods)
      for (let k = 0; k < 1100; k += 2) gaps[((drawn[k + 1] - drawn[k] + 1100) % 1100) - 1]++;
    // A pair is unordered, so a gap and its complement count as one.
    const folded = gaps.slice(0, 549).map((seen, k) => seen + gaps[1098 - k]);
    const expected = (2 * 200 * 550) / 1099;
    expect(Math.abs(folded.reduce((sum, seen) => sum + (seen - expected) ** 2 / expected, 0) - 549)).toBeLessThan(
      4.5 * Math.sqrt(2 * 549),
    );
  });

  test.each([
    [{ method: 'rbm-1', particles: 7, batchSize: 3 }, [3, 4]],
    [{ method: 'rbm-1', particles: 8, batchSize: 3 }, [3, 3, 2]],
    [{ method: 'rbm-r', particles: 8, batchSize: 3 }, [3, 3]],
    [{ method: 'mc', particles: 3, batchSize: 3 }, [2, 2, 2]],
    [{ method: 'full', particles: 5 }, [5]],
  ])('of %j have the sizes %j', (design, sizes) => {
    expect(
      stepperOf(caseOf(design), 1)
        .advanceTo(1)
        .batches()
        .map(({ length }) => length),
    ).toEqual(sizes);
  });

  test('of rbm-r number ⌊kN/p⌋ after k periods', () => {
    expect(drawsOf({ particles: 10, batchSize: 4 }, 4).map((drawn) => drawn.length / 4)).toEqual([2, 3, 2, 3]);
  });

  test.each(['rbm-1', 'rbm-r', 'mc'])('of %s depend on the seed and replicate, and not on the rest', (method) => {
    const design = { method, particles: 12, batchSize: 3 };
    const other = {
      model: { coupling: 2, kernel: { type: 'gaussian' } },
      initial: { seed: 5, distribution: 'ring' },
      dimension: 3,
      integrator: 'rk4',
      endTime: 3,
      dt: 0.05,
      observables: ['errorX'],
    };
    expect(drawsOf({ ...design, ...other }, 5)).toEqual(drawsOf(design, 5));
    expect(drawsOf({ ...design, seed: 2 }, 5)).not.toEqual(drawsOf(design, 5));
    expect(drawsOf({ ...design, seed: 2 }, 5)).not.toEqual(drawsOf(design, 5, 2));
  });
});

describe('recording', () => {
  test('keeps t = 0 and the end, without rounding noise', () => {
    const [sparse, dense] = runDesign({ endTime: 0.7, replicates: 1, sweep: { recordEvery: [3, 1] } });
    expect(sparse.times).toEqual([0, 0.3, 0.6, 0.7]);
    expect([...sparse.series('errorV', 1)]).toEqual([0, 3, 6, 7].map((k) => dense.series('errorV', 1)[k]));
  });

  test('fails a run that blows up, with the time and the cause, and keeps it out of the statistics', () => {
    const result = runOne({
      model: { coupling: 40, kernel: { type: 'constant' } },
      replicates: 5,
      observables: ['ssdV'],
    });
    expect(result.failures.map(({ replicate }) => replicate)).toEqual([1, 2, 3, 4, 5]);
    const [{ t, cause }] = result.failures;
    expect(cause).toContain('dt ≤ 0.025');
    expect([...result.series('ssdV', 1)].map(Number.isNaN)).toEqual(result.times.map((time) => time >= t));
    expect([result.statistic('ssdV', 'n')[0], result.statistic('ssdV', 'n').at(-1)]).toEqual([5, 0]);
  });
});

describe('drawn states', () => {
  test.each([
    ['uniform', 2 / 3],
    ['normal', 2],
    ['two-flocks', 2 + 1 / 24],
    ['ring', 1],
  ])('%s has its variance, scaled, and centred velocities', (distribution, ssd) => {
    const result = runOne({
      initial: { distribution, positionScale: 3, velocityScale: 0.5, perReplicate: true },
      particles: 500,
      endTime: 0.1,
      replicates: 200,
      observables: ['ssdX', 'ssdV', 'momentum1'],
    });
    for (const [name, scale] of [
      ['ssdX', 9],
      ['ssdV', 0.25],
    ]) {
      const unbiased = ssd - (distribution === 'two-flocks' ? 1 / 24 : ssd) / 500;
      expect(Math.abs(result.statistic(name, 'mean')[0] - scale * unbiased)).toBeLessThan(
        4.5 * result.statistic(name, 'sem')[0],
      );
    }
    expect(result.statistic('momentum1', 'rms')[0]).toBeLessThan(1e-15);
  });
});

import { readdirSync } from 'node:fs';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { timesOf, valuesOf } from '../../../src/engine/case/parameters';
import { summariseSeries } from '../../../src/engine/analysis/summary';
import { judgeStudy } from '../../../src/main/studies/claims';
import { figureSource } from '../../../src/main/workbench/queries/figure-source';
import { planExperiment } from '../../../src/engine/design/cases';
import { constantNeeded } from '../../../src/main/studies/constant-claim';
import { planStudy } from '../../../src/main/studies/study';
import { openDatabase } from '../../../src/main/store/database';
import { place, query, rowsOfCsv } from '../../support/cli';

const here = place();
const { experiments, claims } = here.json('paper', '--out', 'paper');

test('it writes nine figures of 17 panels in four formats, from the full counts', () => {
  const numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  expect(readdirSync(here.path('paper')).sort()).toEqual([
    'claims.json',
    ...numbers.flatMap((k) => ['csv', 'pdf', 'png', 'svg'].map((format) => `figure-${k}.${format}`)),
    'report.html',
  ]);
  expect(
    numbers.map((k) => new Set(rowsOfCsv(here.read(`paper/figure-${k}.csv`)).map(({ panel }) => panel)).size),
  ).toEqual([3, 2, 2, 2, 2, 2, 2, 1, 1]);
  expect(here.json('list').map(({ runs }) => runs)).toEqual([4, 402, 10_000, 8000, 800, 400, 2400]);
});

test("the first eight claims hold in the paper's setting, the ninth does not, and the report stands alone", () => {
  expect(JSON.parse(here.read('paper/claims.json'))).toEqual(claims);
  expect(claims).toEqual(
    [...Array(8).fill('holds'), 'fails'].map((verdict) => ({
      claim: expect.any(String),
      measured: expect.stringMatching(/\d/),
      expected: expect.any(String),
      holds: verdict === 'holds',
      verdict,
    })),
  );
  expect(claims[5].measured).toMatch(/within 1.2 times from t = 0.1 to 2.4, and 2.1 times apart at t = 10$/);
  expect(claims[8].measured).toMatch(
    /RBM-1: 0.41, 3, 29, 250.*lack the factor t.*0.89, 0.92.*uniformity in time stand/,
  );
  const report = here.read('paper/report.html');
  expect(report.match(/<img [^>]*src="data:image\/svg/g)).toHaveLength(9);
  expect(report).not.toMatch(/<script|href=|src="(?!data:)/);
});

describe('a claim fails on data made to break it', () => {
  const db = openDatabase(here.db);
  afterAll(() => db.close());

  const changed = (study) =>
    Object.fromEntries(
      judgeStudy(study).flatMap(({ verdict }, k) => (verdict === claims[k].verdict ? [] : [[k + 1, verdict]])),
    );

  /** The study, with `change` done to one observable of one method's runs in one part. */
  const tampered = (part, method, observable, change) => (asked) =>
    figureSource(db)({ experiment: experiments[asked] }).map((data) => {
      const { parameters } = data;
      if (asked !== part || parameters.method !== method) return data;
      const times = timesOf(parameters);
      const column = parameters.observables.indexOf(observable);
      const runs = Array.from(data.series(Infinity), ({ replicate, series }) => ({
        replicate,
        series: series.map((value, k) =>
          Math.floor(k / times.length) === column
            ? change(value, times[k % times.length], parameters, replicate)
            : value,
        ),
      }));
      expect(runs[0].series).toHaveLength(valuesOf(parameters));
      return {
        ...data,
        series: () => runs,
        summary: summariseSeries(
          parameters,
          runs.map(({ series }) => series),
        ),
      };
    });

  test.each([
    [
      1,
      'RBM-r drifts',
      'flocking',
      'rbm-r',
      'momentumDrift',
      (value, t, _, replicate) => (replicate === 7 ? 1e-11 * t : value),
    ],
    [1, 'MC does not', 'single', 'mc', 'momentumDrift', () => 0],
    [
      2,
      'energy rises once',
      'flocking',
      'rbm-1',
      'energy',
      (value, t, _, replicate) => (replicate === 9 && t === 9 ? value + 1e-6 : value),
    ],
    [2, 'the diameter rises', 'flocking', 'rbm-r', 'diameterV', (value, t) => (t === 5 ? 2 * value : value)],
    [3, 'ssdV passes the bound', 'flocking', 'rbm-1', 'ssdV', (value, t) => (t === 0.1 ? 1.2 * value : value)],
    [3, 'ssdX grows on', 'flocking', 'rbm-r', 'ssdX', (value, t) => value + t],
    [
      4,
      'the rate stays away',
      'flocking',
      'rbm-r',
      'ssdV',
      (value, t, { tau }) => (tau === 0.01 ? value * Math.exp(-0.2 * t) : value),
    ],
    [
      5,
      'the error does not follow F',
      'batchSize',
      'rbm-1',
      'errorV',
      (value, _, { batchSize }) => value * batchSize ** 0.1,
    ],
    [6, 'the order is 1', 'period', 'rbm-r', 'errorV', (value, _, { tau }) => value * Math.sqrt(tau)],
    [
      7,
      'the error grows with N',
      'particles',
      'rbm-1',
      'errorV',
      (value, _, { particles }) => value * particles ** 0.25,
    ],
    [7, 'the error stays', 'particles', 'rbm-r', 'errorV', (value) => Math.max(value, 0.03)],
    [8, 'RBM-1 is as bad', 'clocks', 'rbm-1', 'errorV', (value) => 1.32 * value],
    [8, 'the clocks explain little', 'clocks', 'rbm-r', 'clockErrorV', (value) => value / 2],
  ])('claim %i alone, when %s', (number, _, ...tampering) => {
    expect(changed(tampered(...tampering))).toEqual({ [number]: 'fails' });
  });

  test('and is inconclusive without numbers, or without its part', () => {
    expect(changed(tampered('batchSize', 'rbm-r', 'errorV', () => NaN))).toEqual({ 5: 'inconclusive' });
    const older = (part) => (part === 'constant' ? [] : figureSource(db)({ experiment: experiments[part] }));
    expect(changed(older)).toEqual({ 3: 'inconclusive', 7: 'inconclusive', 9: 'inconclusive' });
  });

  test('claims 3 and 7, when the coupling is 30% weaker than it is said to be', () => {
    const weak = place();
    const { experiments: parts } = weak.json(
      'paper',
      '--out',
      'paper',
      '--with',
      weak.write('weak.json', { model: { coupling: 0.7 } }),
    );
    query(weak.db, "UPDATE cases SET parameters = json_set(parameters, '$.model.coupling', 1)");
    const other = openDatabase(weak.db);
    onTestFinished(() => other.close());
    expect(changed((part) => figureSource(other)({ experiment: parts[part] }))).toEqual({
      3: 'fails',
      7: 'fails',
      9: 'inconclusive',
    });
  });

  test('claim 9 is one that could hold', () => {
    expect([1, 0.9].map((share) => constantNeeded('rbm-r', share).verdict)).toEqual(['fails', 'holds']);
  });
});

test("it runs on the user's kernel and state, and reports what then fails", () => {
  const other = place();
  const rows = Array.from({ length: 12 }, (_, k) => `${k + 0.5},${k % 3},${k - 5.5},0.1`);
  const state = other.write('<i>state.csv', ['x,y,vx,vy', ...rows].join('\n'));
  const result = other.json(
    'paper',
    '--out',
    'paper',
    '--kernel',
    '{"type": "cutoff", "length": 2}',
    '--initial',
    state,
  );
  expect(result.claims[0].holds).toBe(true);
  expect(result.claims[2]).toMatchObject({
    holds: false,
    verdict: 'inconclusive',
    measured: expect.stringMatching(/no bound, because the kernel jumps/),
  });
  expect(other.read('paper/report.html')).toMatch(
    /N = 12, d = 2.*cutoff kernel.*&lt;i&gt;state.csv[^]*mean velocity is taken off[^]*class="inconclusive">Inconclusive/,
  );
});

test.each([
  [{}, [2, 4, 8, 16, 32], 10],
  [{ particles: 40 }, [2, 4, 8, 10, 20], 10],
  [{ particles: 33 }, [3, 11], 10],
  [{ model: { kernel: { type: 'constant', value: 0.2 } } }, [2, 4, 8, 16, 32], 50],
])('with %j it sweeps the divisors %j, until t = %i', (setting, sizes, endTime) => {
  const { batchSize, flocking } = planStudy(planExperiment(setting));
  expect([batchSize.design.sweep.batchSize, flocking.design.batchSize, flocking.design.endTime]).toEqual([
    sizes,
    sizes[0],
    endTime,
  ]);
});

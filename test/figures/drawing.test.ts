import fc from 'fast-check';
import { expect, test } from 'vitest';
import { axisFor } from '../../src/figures/marks/axes';
import { tellingKeys } from '../../src/figures/cases/labels';
import { styleCases } from '../../src/figures/cases/styles';
import { chartOf } from '../../src/figures/marks/chart';
import { PAPER } from '../../src/figures/marks/pen';
import { panelSchema } from '../../src/figures/spec';
import { thinned } from '../../src/figures/marks/thin';
import { ticksOf } from '../../src/figures/marks/ticks';
import { planExperiment } from '../../src/engine/library';
import '../support/engine';

const casesOf = (design, experiment = 1) =>
  planExperiment(design).cases.map((subject) => ({
    ...subject,
    experiment,
    experimentName: 'name',
    swept: Object.keys(design.sweep ?? {}),
  }));

test('log ticks are powers of ten, and linear ones round', () => {
  const labels = (axis) =>
    ticksOf(axis)
      .map(({ label }) => label)
      .filter(Boolean);
  expect(labels({ log: true, min: 5e-4, max: 2 })).toEqual(['10⁻³', '10⁻²', '10⁻¹', '10⁰']);
  expect(labels({ log: false, min: -0.31, max: 0.25 })).toEqual(['−0.3', '−0.2', '−0.1', '0.0', '0.1', '0.2']);
});

test('any values get an axis that holds them, with ticks inside it', () => {
  fc.assert(
    fc.property(fc.array(fc.double()), fc.boolean(), (values, log) => {
      const axis = axisFor([values], { field: 'yRange', label: '', log });
      const shown = values.filter((value) => Math.abs(value) < 1e250 && (!log || value > 1e-250));
      expect(shown.every((value) => value >= axis.min && value <= axis.max)).toBe(true);
      const ticks = ticksOf(axis).filter(({ label }) => label);
      const slack = 1e-3 * (axis.max - axis.min);
      expect(
        ticks.length > 0 &&
          ticks.length <= 12 &&
          ticks.every(({ value }) => value >= axis.min - slack && value <= axis.max + slack),
      ).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

test('thinning keeps the ends, the extremes and a gap', () => {
  const y = Array.from({ length: 100_000 }, (_, k) => ({ 777: 9, 50_001: -9, 70_003: NaN })[k] ?? Math.sin(k));
  const kept = thinned(y, 100);
  expect(kept).toEqual(expect.arrayContaining([0, 777, 50_001, 70_003, 99_999]));
  expect(kept.length).toBeLessThan(210);
});

test('a zero or a missing value on a log axis is a gap, in both edges of a band', () => {
  const shared = { label: '', keys: [], color: '#000000', x: [0, 1, 2, 3] };
  const panel = {
    title: '',
    legend: [],
    x: { label: '', log: false, min: 0, max: 3 },
    y: { label: '', log: true, min: 0.1, max: 10 },
    layers: [
      { ...shared, type: 'line', y: [0, 1, NaN, 2] },
      { ...shared, type: 'band', y: [1, 0, 1, 1], high: [2, 2, 2, Infinity] },
    ],
  };
  const { datasets } = chartOf(panel, { ...PAPER, fontSize: 7, scale: 1, buckets: 100 }).data;
  expect(datasets.map(({ data }) => data.map(({ y }) => y))).toEqual([
    [NaN, 1, NaN, 2],
    [1, NaN, 1, NaN],
    [2, NaN, 2, NaN],
  ]);
});

test('cases are named by the fewest keys that tell them apart', () => {
  expect(tellingKeys(casesOf({ sweep: { tau: [0.1, 0.05], method: ['rbm-1', 'mc'] } }))).toEqual(['method', 'tau']);
  expect(tellingKeys([...casesOf({}), ...casesOf({}, 2)])).toEqual(['experiment']);
  expect(tellingKeys([...casesOf({}), ...casesOf({ replicates: 5, particles: 8 }, 2)])).toEqual(['particles']);
});

test('a method keeps its line style, and a number gets a colour each, unless told otherwise', () => {
  const cases = casesOf({ sweep: { method: ['rbm-1', 'rbm-r'], batchSize: [8, 2, 4] } });
  const usual = styleCases(cases, panelSchema.parse({}), { peers: cases });
  expect(usual.legend.map(({ key }) => key)).toEqual(['p = 2', 'p = 4', 'p = 8', 'RBM-1', 'RBM-r']);
  expect([0, 3].map((k) => usual.of(cases[k]).dash)).toEqual(['dotted', 'dashed']);
  expect(usual.of(cases[0]).color).toBe(usual.of(cases[3]).color);
  const swapped = styleCases(cases, panelSchema.parse({ colorBy: 'method', styleBy: 'batchSize' }), { peers: cases });
  expect(['color', 'dash'].map((key) => new Set(cases.map((data) => swapped.of(data)[key])).size)).toEqual([2, 3]);
});

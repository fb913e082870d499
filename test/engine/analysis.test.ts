import { expect, test } from 'vitest';
import { band, levels, order, runDesign } from '../../src/engine/library';
import { refusal } from '../support/engine';

const results = runDesign({ replicates: 200, dt: 0.0125, endTime: 2, sweep: { tau: [0.05, 0.025, 0.0125] } });

test('levels are a statistic at its peak, at the end or at a time', () => {
  const mean = results[0].statistic('errorV', 'mean');
  const peak = Math.max(...mean);
  expect(levels(results, 'errorV')[0]).toEqual({ case: 1, t: results[0].times[mean.indexOf(peak)], value: peak });
  expect(levels(results, 'ssdV', { at: 'end', statistic: 'median' }).map(({ value }) => value)).toEqual(
    results.map((result) => result.statistic('ssdV', 'median').at(-1)),
  );
  expect(levels(results, 'errorV', { at: 0.5 })[0].value).toBe(mean[10]);
});

test('the order is the slope through the levels, inside its interval', () => {
  const [first, , last] = levels(results, 'errorV', { statistic: 'rms' });
  const fitted = order(results, 'tau', 'errorV', { statistic: 'rms' });
  // Three evenly spaced points have the slope of the outer two.
  expect(fitted.order).toBeCloseTo(Math.log(first.value / last.value) / Math.log(4), 12);
  expect(fitted.low).toBeLessThan(fitted.order);
  expect(fitted.high).toBeGreaterThan(fitted.order);
});

test('a band is quantiles, or an interval of the statistic', () => {
  const at = (measure) => results[0].statistic('ssdV', measure)[7];
  expect(band(results[0], 'ssdV')[7]).toEqual({ t: 0.35, value: at('median'), low: at('q05'), high: at('q95') });
  const { high, value } = band(results[0], 'ssdV', { statistic: 'mean', band: 'ci' })[7];
  expect((high - value) / at('sem')).toBeCloseTo(1.972, 3);
});

test.each([
  [() => levels(results, 'energy'), /"energy" was not recorded/],
  [() => levels(results, 'ssdV', { at: 0.51 }), /The nearest is 0.5/],
  [() => levels(results, 'ssdV', { statistic: 'meen' }), /Did you mean "mean"/],
  [() => order(results, 'particles', 'ssdV'), /"particles" does not take two positive values/],
  [() => band({ ...results[0] }, 'ssdV'), /not a result/],
])('a mistake is refused: %#', (action, message) => expect(refusal(action)).toMatch(message));

import { expect, test } from 'vitest';
import { planExperiment } from '../../src/engine/library';
import { NO_FILTERS, filtered, sorted } from '../../src/renderer/views/history/filters';
import { refusal } from '../support/engine';

const stored = (id, design, rest) => ({
  id,
  name: '',
  notes: '',
  tags: [],
  status: 'done',
  runs: id,
  starred: false,
  trashed: false,
  createdAt: new Date(2030, 0, id, 23, 30).toISOString(),
  design: JSON.stringify(planExperiment(design).design),
  ...rest,
});
const ALL = [
  stored(1, {}, { name: 'Run 10', tags: ['draft'] }),
  stored(
    2,
    { sweep: { method: ['rbm-1', 'mc'], tau: [0.1, 0.05] } },
    { name: 'Run 9', notes: 'Odd outlier', status: 'paused' },
  ),
  stored(3, { particles: 500, sweep: { 'model.kernel': [{ type: 'cutoff' }] } }, { starred: true }),
  stored(4, {}, { trashed: true }),
];

test.each([
  [{}, [1, 2, 3]],
  [{ text: 'OUTLIER run' }, [2]],
  [{ parameters: 'method=RBM-r' }, [1, 3]],
  [{ parameters: 'N >= 64, τ<0,1' }, [2]],
  [{ parameters: 'dt=0.05' }, [2]],
  [{ parameters: 'kappa<5' }, [1, 2, 3]],
  [{ parameters: 'kernel!=power' }, [3]],
  [{ parameters: 'observables=errorV n<100' }, [1, 2]],
  [{ tag: 'draft' }, [1]],
  [{ status: 'paused' }, [2]],
  [{ from: '2030-01-02', until: '2030-01-02' }, [2]],
  [{ starred: true }, [3]],
  [{ trashed: true }, [4]],
])('the filter %j', (filters, ids) => {
  expect(filtered(ALL, { ...NO_FILTERS, ...filters }).map(({ id }) => id)).toEqual(ids);
});

test('a mistaken condition is explained', () => {
  expect(refusal(() => filtered(ALL, { ...NO_FILTERS, parameters: 'tua=1' }))).toMatch(/Did you mean "tau"/);
});

test('names sort by their numbers', () => {
  expect(sorted(ALL.slice(0, 2), 'name', true).map(({ name }) => name)).toEqual(['Run 9', 'Run 10']);
});

test("a typed model's parameters can be filtered by, in Greek too", () => {
  const typed = (id, sigma) => ({
    id,
    name: '',
    notes: '',
    tags: [],
    trashed: false,
    createdAt: '2026-01-01T00:00:00Z',
    design: JSON.stringify(planExperiment({ model: { equations: `parameter σ = ${sigma}\nscalar y = 0` } }).design),
  });
  for (const parameters of ['σ>1', 'sigma=2', 'model.parameters.sigma>=2'])
    expect(filtered([typed(1, 1), typed(2, 2)], { ...NO_FILTERS, parameters }).map(({ id }) => id)).toEqual([2]);
});

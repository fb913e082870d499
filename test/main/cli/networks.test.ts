// Networks from files, and the other words that reach past one step, through the command.
import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { edgesOf } from '../../../src/engine';
import { readNetwork } from '../../../src/main/formats/table/network';
import { textSheet } from '../../../src/main/formats/table/sheets/text';
import { bitsOf, place, query } from '../../support/cli';

const read = (text, more = {}) =>
  readNetwork(textSheet('a.csv', text), { key: 'model.networks.A', file: 'a.csv', particles: 4, ...more });
const edges = (text, more) => edgesOf(read(text, more).network).join(' ');

test.each([
  ['source,target,weight\n0,1,2.5\n1,3,1'],
  ['My graph\n\nWeight;Target;Source\n2,5;1;0\n\n1;3;1\n'],
  ['1 2 2.5\n2 4 1\n4 2 1\n3 3 7'],
  ["0 1 {'weight': 2.5}\n1 3 {}"],
  ['9,2.5,0,0\n2.5,0,0,1\n0,0,0,0\n0,1,0,0'],
  ['source,target,weight\nann,bo,2.5\nbo,di,1', { ids: ['ann', 'bo', 'cy', 'di'] }],
])('%j is one network', (text, more) => expect(edges(text, more)).toBe('1,0,2.5 0,1,2.5 3,1,1 1,3,1'));

test('the target feels the source, and a row of a matrix its columns', () => {
  expect(edges('0,3', { directed: true })).toBe('0,3,1');
  expect(edges('0,1\n0,0', { particles: 2 })).toBe('1,0,1');
  expect(edges('1,2', { first: 1 })).toBe('1,0,1 0,1,1');
  expect(read('0,1').notes).toContain('no edge reaches the last 2 of the 4 particles.');
});

test.each([
  ['1,2\n2,3', /A\.first: .*from 0 or from 1/],
  ['0,1\n1,4', /A\.file: a\.csv: row 2: the node "4" does not exist.*from 0 to 3/],
  ['0,1,1\n1,0,2', /rows 1 and 2 .* weights 1 and 2.*directed/],
  ['0,1,1\n1,2,heavy', /row 2: the weight "heavy"/],
  ['0,1,0,0,1\n1,0,0,0,0', /row 1 has 5 cells.*4 × 4/],
  ['source,target', /no edges/],
  ['source,target,weight\n0,1,\n1,2,3', /row 2: the weight is empty/],
  ['%%MatrixMarket matrix coordinate real general\n4 4 1\n1 2 1', /neither/],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));

test('swept files are kept, and replay, merge and reproduce without them', () => {
  const [here, there] = [place(), place()];
  const files = [here.write('path.csv', '0,1\n1,2\n2,3\n'), here.write('pairs.csv', '0,1\n2,3\n')];
  const equations = [
    'scalar y = index^2',
    'network A',
    'dy/dt = sum_j(A * (y_j - y))',
    'observe degree = mean(sum_j(A))',
  ];
  here.run({
    ...{ model: { equations }, particles: 4, endTime: 1, replicates: 3, observables: ['ssdY', 'degree'] },
    sweep: { 'model.networks.A.file': files, method: ['full', 'rbm-1'] },
  });
  for (const file of files) rmSync(here.path(file));
  const degrees = here.table(1, '--table', 'runs').map((row) => `${row['model.networks.A.file']} ${row.degree}`);
  expect([...new Set(degrees)].sort()).toEqual(['pairs.csv 1', 'path.csv 1.5']);
  expect(query(here.db, 'SELECT count(*) FROM networks')).toEqual([[2]]);
  there.ok('merge', here.db);
  there.ok('verify', 1);
  here.ok('figure', 1, '--out', 'figure.svg');
  expect(here.read('figure.svg')).toMatch(/>[^<]*pairs\.csv[^<]*<\/text>/);
  const elsewhere = place();
  elsewhere.ok('reproduce', here.path('figure.svg'), '--out', 'again.svg');
  expect(bitsOf(elsewhere.db)).toBe(bitsOf(here.db));
});

test('the bits do not depend on the workers', () => {
  const equations = [
    ...[
      'dimension 2',
      'vector x = uniform(0, 100)',
      'vector v = normal()',
      'periodic x[1] = 100',
      'wall [0, 0], [100, 0]',
    ],
    ...['vector noise W', 'rho = 1 + sum_j(1, r < 1)', 'dx/dt = v + 0.1 * W'],
    'dv/dt = sum_j(past(v_j, 0.2) - v, rank <= 5) / 5 + 0.01 * sum_j(rho_j * unit(x - x_j), r < 1) - 0.01 * unit(toWall)',
    'next v = v + 0.01 * uniform(-1, 1)',
  ];
  const [one, two] = [1, 2].map((workers) => {
    const here = place();
    here.run(
      { model: { equations }, method: 'full', particles: 30_000, endTime: 0.5, replicates: 1 },
      '--workers',
      workers,
    );
    expect(query(here.db, 'SELECT runs, failed FROM cases')).toEqual([[1, 0]]);
    return bitsOf(here.db);
  });
  expect(two).toBe(one);
});

test('a picture says when it leaves out the edges', () => {
  const here = place();
  const equations = ['dimension 2', 'vector x = normal()', 'network A = 1', 'dx/dt = mean_j(A * (x_j - x))'];
  const said = [10, 100].map((particles, k) => {
    here.run({ model: { equations }, method: 'full', particles, endTime: 0.2, replicates: 1 });
    const { status, stdout, stderr } = here.cli('figure', k + 1, '--kind', 'snapshots', '--out', `${k}.svg`);
    return [status, /too large for its edges/.test(stdout + stderr)];
  });
  expect(said).toEqual([
    [0, false],
    [0, true],
  ]);
});

import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planExperiment } from '../../../src/engine/design/cases';
import { nestedOf } from '../../../src/engine/methods/batch-list';
import { readBatches } from '../../../src/main/formats/table/batches';
import { bitsOf, place, query } from '../../support/cli';
import { largestGap } from '../../support/engine';

function npy(shape, values, { type = '<i8', byColumns = false } = {}) {
  const header = `{'descr': '${type}', 'fortran_order': ${byColumns ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }\n`;
  const data = type === '<i8' ? BigInt64Array.from(values, BigInt) : Float64Array.from(values);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    Buffer.from(data.buffer),
  ]);
}

const read = async (content) => nestedOf(await readBatches('mine', Buffer.from(content)));
const csv = (...rows) => ['period,batch,particle', ...rows].join('\n');

test('a table gives the same batches in any order of its rows and columns', async () => {
  const nested = (item, minLength) => fc.array(item, { minLength, maxLength: 4 });
  const lists = nested(nested(nested(fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 2 }), 1), 1), 1);
  await fc.assert(
    fc.asyncProperty(lists, fc.constantFrom(',', ';', '\t', ' '), fc.nat(), async (list, separator, seed) => {
      const rows = list.flatMap((periods, r) =>
        periods.flatMap((batches, k) =>
          batches.flatMap((batch, b) => batch.map((i, m) => ({ m, cells: [i + 1, 2 * b + 1, r + 1, k + 1] }))),
        ),
      );
      const [shuffled] = fc.sample(fc.shuffledSubarray(rows, { minLength: rows.length }), { seed, numRuns: 1 });
      // Only the members of one batch keep their order.
      const lines = [
        ['Particle', 'batch', 'replicate', 'period'],
        ...shuffled.sort((a, b) => a.m - b.m).map(({ cells }) => cells),
      ];
      expect(await read(lines.map((cells) => cells.join(separator)).join('\r\n'))).toEqual(list);
    }),
  );
});

test('an array counts from 0, in either order, and savetxt is understood', async () => {
  const expected = [[[[0, 1, 2]], [[3, 4, 5]]]];
  expect(await read(npy([2, 1, 3], [0, 1, 2, 3, 4, 5]))).toEqual(expected);
  expect(await read(npy([1, 2, 1, 3], [0, 3, 1, 4, 2, 5], { type: '<f8', byColumns: true }))).toEqual(expected);
  expect(await read('# period batch particle\n1.0e+00 1.0e+00 2.0e+00\n1.0e+00 1.0e+00 1.0e+00')).toEqual([[[[1, 0]]]]);
});

const LONG = Array.from({ length: 200_000 }, (_, k) => `${(k >> 1) + 1},1,${(k % 2) + 1}`);

test.each([
  [
    csv('1,1,1', '1,1,9'),
    /mine: row 3 \(period 1, batch 1\): particle 9 does not exist among 4. Use 1 to 4, or raise particles/,
  ],
  [csv('1,1,0', '1,1,1'), /row 2: "0" is not the number of a particle. A table counts in whole numbers from 1/],
  [csv('1,1,1', '1,1,2', '1,2,3', '1,1,1'), /row 5 \(period 1, batch 1\): particle 1 is in this batch twice/],
  [csv('1,1,1', '1,1,2.5'), /row 3: "2.5" is not the number of a particle/],
  [csv('1,1,1', '1,1'), /row 3: "" is not the number of a particle/],
  [csv('1,1,1', '1,1,2,3'), /row 3 has 4 cells/],
  [csv('1,1,1', '1,1,2', '3,1,1', '3,1,2'), /row 4 is of period 3, and its replicate has no period 2/],
  [csv(LONG.join('\n'), '100001,1,1', '100001,1,5'), /row 200003 \(period 100001, batch 1\): particle 5/],
  [csv(), /lists no batches/],
  ['period,group,particle\n1,1,1', /row 1 has no column named batch/],
  ['case,period,batch,particle\n1,1,1,1\n2,1,1,2', /row 3 is of case "2".*--case/],
  [
    npy([1, 1, 2], [0, 4]),
    /period 0, batch 0, member 1 \(counted from 0\): particle 4 does not exist among 4. Use 0 to 3/,
  ],
  [npy([1, 1, 2], [0, 0.5], { type: '<f8' }), /0.5 at \[0, 0, 1\] is not the number of a particle/],
  [npy([1, 1, 2], [0, 2 ** 32 + 1]), /4294967297 at \[0, 0, 1\]/],
  [npy([2, 2], [0, 1, 2, 3]), /shape \(2, 2\). Save whole numbers shaped/],
  [npy([1, 2, 2], [0, 1]), /cut off/],
])('mistake %# is refused with its place', async (content, message) => {
  const planning = readBatches('mine', Buffer.from(content)).then((batches) =>
    planExperiment(
      { method: 'given', batches: { file: 'mine' }, particles: 4, endTime: 0.1 },
      undefined,
      () => batches,
    ),
  );
  await expect(planning).rejects.toThrow(new RegExp(`^batches.file: .*${message.source}`));
});

test('exported batches run again, and the database keeps them', () => {
  const here = place();
  const design = { particles: 10, batchSize: 3, endTime: 1, observables: ['errorV', 'clockErrorV'] };
  here.run({ ...design, replicates: 3 });
  here.ok('export', 1, '--table', 'batches', '--replicate', '1,2,3', '--out', 'batches.csv');
  expect(here.run({ ...design, method: 'given', batches: { file: 'batches.csv' } })).toMatchObject({ id: 2, runs: 3 });
  const exported = here.read('batches.csv');
  rmSync(here.path('batches.csv'));

  const [first, again] = [1, 2].map((id) =>
    here.table(id, '--table', 'runs').flatMap(({ errorV, clockErrorV }) => [+errorV, +clockErrorV]),
  );
  expect(largestGap(again, first)).toBeLessThan(1e-15);
  expect(here.ok('export', 2, '--table', 'batches', '--replicate', '1,2,3')).toBe(exported);
  expect(here.json('verify', 2)).toMatchObject({ checked: 3, differing: [] });
  expect(here.cli('resume', 2, '--add', 1)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/4 is more than the 3 that batches.csv/),
  });

  const other = place();
  other.ok('merge', here.db);
  expect(other.json('verify', 2)).toMatchObject({ checked: 3, differing: [] });
  other.run(JSON.parse(here.ok('show', 2)));
  expect(bitsOf(other.db, 3)).toBe(bitsOf(here.db, 2));
  here.ok('figure', 2, '--out', 'given.svg');
  expect(other.ok('reproduce', here.path('given.svg'), '--out', 'again.svg')).toMatch(/numbers agree/);
  expect(query(other.db, 'SELECT count(*) FROM batch_lists')).toEqual([[1]]);
});

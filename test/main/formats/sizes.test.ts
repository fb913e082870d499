// Small packed files that stand for huge tables.
import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { CLI, place } from '../../support/cli';
import { npy, workbook } from '../../support/workbook';

const packed = (bytes, fill) => gzipSync(Buffer.alloc(bytes, fill), { level: 1 });

function farCells() {
  const files = unzipSync(workbook({ one: Array.from({ length: 20_000 }, () => [1, 2]) }));
  const sheet = 'xl/worksheets/sheet1.xml';
  return zipSync({ ...files, [sheet]: strToU8(strFromU8(files[sheet]).replaceAll('r="B', 'r="XFD')) });
}

const int8 = (shape) =>
  zipSync(
    {
      'x.npy': Buffer.concat([
        npy(`{'descr': '|i1', 'fortran_order': False, 'shape': ${shape}}`, []),
        Buffer.alloc(12e7),
      ]),
    },
    { level: 1 },
  );

test.each([
  ['blank.csv.gz', () => packed(23e7, '\n'), /230,000,000 rows, and the limit/],
  ['wide.csv.gz', () => packed(24e7, '1,'), /a row has 120,000,001 cells, and the limit/],
  ['long.csv.gz', () => packed(24e7, '1,2\n'), /60,000,000 rows, and the limit/],
  ['line.csv.gz', () => packed(23e7, '1'), /a row is longer than/],
  ['bytes.npz', () => int8('(60000000, 2)'), /and the limit/],
  ['far.xlsx', farCells, /20,000 rows and 16,384 columns/],
])('%s is refused in little memory', (name, bytesOf, message) => {
  const here = place();
  here.write('design.json', { initial: { file: here.write(name, bytesOf()) } });
  here.write('peak.mjs', 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));');
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', './peak.mjs', CLI, 'check', 'design.json'],
    {
      cwd: here.folder,
      encoding: 'utf8',
    },
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(Number(stdout) * 1024).toBeLessThan(1e9);
});

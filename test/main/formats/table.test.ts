import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findPython } from '../../../scripts/lib/system.js';
import { InputError } from '../../../src/engine/library';
import { rowsOf } from '../../../src/engine/base/state';
import { readState, sheetFrom } from '../../../src/main/formats/table';
import { newFolder } from '../../support/cli';
import '../../support/engine';
import { npy, workbook } from '../../support/workbook';

async function read(content, reading = {}) {
  const { state, notes } = readState(await sheetFrom('t', Buffer.from(content)), reading);
  return { rows: rowsOf(state), notes: notes.join(' ') };
}

async function refusal(content, reading) {
  const error = await read(content, reading).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

const ROWS = [
  [0.5, -1.25, 0.001, 2],
  [1500.75, 3.5, -0.5, 0.25],
  [-2.5, 0.125, 1.5, -4.5],
];
const lines = (header, row = (cells) => cells.join(), end = '\n') =>
  [...(header === null ? [] : [header]), ...ROWS.map(row), ''].join(end);
const CLEAN = lines('x1,x2,v1,v2');
const commas = (cells) => cells.map((cell) => String(cell).replace('.', ','));
const utf16 = Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le');

test.each(
  Object.entries({
    clean: CLEAN,
    semicolons: CLEAN.replaceAll(',', ';'),
    tabs: CLEAN.replaceAll(',', '\t'),
    'aligned spaces': lines('   x1   x2   v1   v2', (cells) => cells.map((cell) => String(cell).padStart(10)).join('')),
    'spaces after commas': CLEAN.replaceAll(',', ', '),
    'decimal commas and semicolons': lines('x1;x2;v1;v2', (cells) => commas(cells).join(';')),
    'decimal commas and spaces, no header': lines(null, (cells) => commas(cells).join(' ')),
    'decimal commas in quotes': lines('x1,x2,v1,v2', (cells) => `"${commas(cells).join('","')}"`),
    'thousands separators': CLEAN.replace('1500.75', '"1,500.75"'),
    'German thousands': lines('x1;x2;v1;v2', (cells) => commas(cells).join(';')).replace('1500', '1.500'),
    "Excel's sep line": `sep=;\n${CLEAN.replaceAll(',', ';')}`,
    BOM: `\ufeff${CLEAN}`,
    'UTF-16': utf16,
    'UTF-16, big-endian and without a mark': Buffer.from(utf16.subarray(2)).swap16(),
    'Windows-1252': Buffer.from(lines('x1 [µm],x2 [µm],v1,v2').replace('-1.25', '\x961.25'), 'latin1'),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'all quoted': CLEAN.replace(/[^,\n]+/g, '"$&"'),
    titles: `Flock of 3 birds\nRecorded,2024,5\n\n${CLEAN}`,
    comments: `# made by hand\n% x and v\n${CLEAN}# the end\n`,
    'the header in a comment': lines('# note\n# v1 v2 x1 x2', ([a, b, c, d]) => [c, d, a, b].join('\t')),
    'a comment that is no header': lines('# x and v at the start', (cells) => cells.join(' ')),
    units: lines('x1,x2,v1,v2\nm,m,m/s,m/s'),
    'units as dashes': lines('x1,x2,v1,v2\n-,-,-,-'),
    'empty rows': CLEAN.replaceAll('\n', '\n\n,,,\n'),
    'trailing separators': CLEAN.replaceAll('\n', ',\n'),
    Fortran: lines(null, (cells) => cells.map((cell) => cell.toExponential(8).replace('e', 'D')).join('  ')),
    'a Unicode minus': CLEAN.replaceAll('-', '−'),
    'extra columns': lines('id,x,y,note,vx,vy,v', ([a, b, c, d], k) => `${k},${a},${b},"a, ""b""\nc",${c},${d},9`),
    'any case and order': lines('VY,X,Vx,y', ([a, b, c, d]) => [d, a, c, b].join()),
    'long names with units': lines('pos_x [m],Position Y (m),vel_x [m/s],y velocity (m/s)'),
    'units in brackets, with spaces': lines('x [m] y [m] vx [m/s] vy [m/s]', (cells) => cells.join(' ')),
    'counted from 0': lines('x_0,x_1,v_0,v_1'),
    'u and v': lines('x,y,u,v'),
    pandas: lines(',x1,x2,v1,v2', (cells, k) => [k, ...cells].join()),
    'pandas without names': lines(',0,1,2,3', (cells, k) => [k, ...cells].join()),
    'pandas without names or index': lines('0,1,2,3', (cells) => cells.map((cell) => cell.toFixed(3)).join()),
    "R's write.csv": lines('"","x1","x2","v1","v2"', (cells, k) => [`"${k + 1}"`, ...cells].join()),
    "R's write.csv of a matrix": lines('"","V1","V2","V3","V4"', (cells, k) => [`"${k + 1}"`, ...cells].join()),
    "R's write.table": lines('"x1" "x2" "v1" "v2"', (cells, k) => [`"${k + 1}"`, ...cells].join(' ')),
    "MATLAB's writetable": lines('Var1,Var2,Var3,Var4'),
    "MATLAB's save -ascii": lines(null, (cells) => cells.map((cell) => `   ${cell.toExponential(7)}`).join('')),
    'a states export': lines('case,replicate,t,particle,x1,x2,v1,v2', (cells, k) => [1, 1, 10, k + 1, ...cells].join()),
    xlsx: workbook({
      About: [['A flock']],
      State: [['Title'], [], [null, 'x', 'y', 'vx', 'vy'], ...ROWS.map((row) => [null, ...row])],
    }),
    npy: npy("{'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }", ROWS.flat()),
  }),
)('%s reads as the clean file does', async (_, content) => {
  expect((await read(content)).rows).toEqual(ROWS);
});

test.skipIf(!process.env.CI && !findPython())('what NumPy itself writes is read', async () => {
  const folder = newFolder();
  const script = `
import numpy as np
a = np.array(${JSON.stringify(ROWS)})
np.savetxt('plain.txt', a)
np.savetxt('header.csv', a, delimiter=',', header='x1,x2,v1,v2')
np.savetxt('bare.tsv', a, delimiter='\\t', header='x y vx vy', comments='', footer='')
np.save('c.npy', a); np.save('fortran.npy', np.asfortranarray(a)); np.save('big.npy', a.astype('>f8'))
np.save('records.npy', np.rec.fromarrays([np.arange(3, dtype='i4'), *a.T[::-1]], names='id,vy,vx,y,x'))`;
  execFileSync(findPython(), ['-c', script], { cwd: folder });
  expect(readdirSync(folder)).toHaveLength(7);
  for (const name of readdirSync(folder))
    expect((await read(readFileSync(join(folder, name)))).rows, name).toEqual(ROWS);
});

test('any doubles come back to the bit, in any dress', async () => {
  const rows = fc.integer({ min: 1, max: 4 }).chain((d) =>
    fc.array(
      fc.array(
        fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
        { minLength: 2 * d, maxLength: 2 * d },
      ),
      { minLength: 2, maxLength: 6 },
    ),
  );
  const dress = fc.constantFrom([',', '.'], [';', '.'], ['\t', '.'], [' ', '.'], [';', ',']);
  await fc.assert(
    fc.asyncProperty(rows, dress, fc.constantFrom('\n', '\r\n', '\r'), async (values, [separator, mark], end) => {
      const names = ['x', 'v'].flatMap((kind) => values[0].slice(values[0].length / 2).map((_, c) => kind + (c + 1)));
      const text = [names, ...values]
        .map((row) => row.map((cell) => String(cell).replace('.', mark)).join(separator))
        .join(end);
      expect((await read(text)).rows).toEqual(values);
    }),
    { numRuns: 300 },
  );
});

test('a workbook with any byte damaged is read rightly or refused', async () => {
  const sound = workbook({ A: [['x', 'y', 'vx', 'vy'], ...ROWS] });
  for (let at = 4; at < sound.length; at += 3) {
    const outcome = await read(sound.with(at, sound[at] ^ 0x11)).then(
      ({ rows }) => rows,
      (error) => error,
    );
    if (!(outcome instanceof InputError)) expect(outcome, `byte ${at}`).toEqual(ROWS);
  }
});

test('what was guessed or skipped is said', async () => {
  expect((await read(lines(null))).notes).toMatch(
    /no column is named, so took positions from column 1, column 2; velocities from column 3/,
  );
  expect((await read(CLEAN.replace('1500', '#1500'))).notes).toMatch(
    /skipped 1 comment that could be data, from row 3/,
  );
  expect((await read(CLEAN)).notes).toBe('');
});

test('unusual columns are mapped by name or number', async () => {
  expect((await read(lines('a,b,c,d'), { columns: { x: ['A', 2], v: ['c', '4'] } })).rows).toEqual(ROWS);
  expect((await read(lines('x,y,vx,vy'), { columns: { x: ['y'] } })).rows).toEqual(ROWS.map((row) => [row[1], row[3]]));
});

test.each([
  [CLEAN.replace('3.5', 'abc'), /row 3, column 2 \("x2"\): "abc" is not a finite number/],
  [CLEAN.replace('3.5', '1e999'), /row 3, column 2.*not a finite number/],
  [CLEAN.replace('3.5', '10²'), /row 3, column 2.*not a finite number/],
  [CLEAN.replace('3.5', ''), /row 3, column 2.*the cell is empty/],
  [CLEAN.replace(',0.25', ''), /row 3, column 4.*the cell is empty/],
  [CLEAN.replace('3.5', '3,5'), /row 3 has 5 cells, but the header in row 1 has 4.*decimal commas/],
  [CLEAN.replace('3.5', '"3,5"'), /row 3, column 2.*decimal comma, but "0.5" in row 2 has a point/],
  [CLEAN.replace('3.5', '"3.5'), /row 3: a quote \("\) is not closed/],
  [CLEAN.replace('0.5,-1.25,0.001,2', 'NA,NA,NA,NA'), /row 2, column 1.*"NA" is not a number/],
  [lines(null).replace('0.5', 'O.5'), /row 1, column 1: "O.5"/],
  [lines(null).replace('0.5,-1.25,0.001,2', '0.5'), /row 1, column 2: the cell is empty/],
  [CLEAN + CLEAN, /row 5, column 1.*"x1"/],
  ['x\tv\n1,234\t5\n2\t6\n', /row 2, column 1.*decimals or thousands/],
  [`${lines('name,x,y,vx,vy', (cells, k) => [`bird ${k}`, ...cells].join())}Mean,1,2,3,4\n`, /row 5.*is no particle/],
  [lines('a,b,c,d'), /^initial.columns: .*none of the columns "a, b, c, d"/],
  [lines('x,y,z,vx'), /do not match the velocities/],
  [lines('x1,x3,v1,v3'), /have a gap/],
  [lines('x,X,vx,vy'), /name the same coordinate/],
  [lines('x [m],y [cm],vx,vy'), /different units/],
  [lines('x,y,size,mass'), /neither velocities .* nor an id and a frame/],
  ['1 0 0.5 0.1\n2 0 0.7 0.2\n1 1 0.6 0.1\n', /column 1 holds only whole numbers, so it could be an id or a frame/],
  ['0.5 1.5 2.5\n0.1 0.2 0.3\n', /3 columns are not d positions and d velocities/],
  ['id,x,v\n1,0.5,1\n1,0.6,1\n', /rows 2 and 3 both have "1"/],
  ['x,v\n1,2\n', /1 row of data, and a flock needs two/],
  ['', /has no rows/],
  [Array(2).fill(Array(1001).fill(0.5).join()).join('\n'), /1,001 columns, and the limit is 1,000/],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old .xls/],
  [Buffer.from('PK\x03\x04 broken'), /not a readable .xlsx/],
  [workbook({ A: ROWS, B: ROWS }), /"A" and "B" each hold a table/],
  [npy("{'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }", [1, 2]), /cut off/],
  [npy("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2, 1, 1), }", [1, 2, 3, 4]), /shape \(2, 2, 1, 1\)/],
  [npy("{'descr': '|O', 'fortran_order': False, 'shape': (2, 2), }", [1, 2, 3, 4]), /pickle/],
])('table %# is refused with its place and cause', async (content, message) => {
  expect(await refusal(content)).toMatch(message);
});

describe('tracking data', () => {
  const TRACKS = [
    ['a', 10, 0, 0],
    ['a', 12, 1, 4],
    ['a', 13, 2, 4],
    ['b', 10, 5, 5],
    ['b', 11, 'NA', 'NA'],
    ['b', 14, 9, 1],
    ['c', 10, 7, 7],
    ['d', 12, 3, 3],
    ['d', 13, 3.5, 3],
    ['e', 10, '', 1],
    ['e', 11, 1, 1],
  ];
  const file = ['id,frame,x,y', ...TRACKS].join('\n');

  test('gives the first frame, velocities from differences, and who was left out', async () => {
    const { rows, notes } = await read(file, { frameRate: 2 });
    expect(rows).toEqual([
      [0, 0, 1, 4],
      [5, 5, 2, -2],
    ]);
    expect(notes).toMatch(
      /took frame 10.*1 individual not in that frame: d.*missing value in it: e.*no later position: c/,
    );
  });

  test('gives any frame, whatever the order of the rows', async () => {
    expect((await read(['id,frame,x,y', ...TRACKS.toReversed()].join('\n'), { frame: 12 })).rows).toEqual([
      [3, 3, 0.5, 0],
      [1, 4, 1, 0],
    ]);
  });

  test("uses the file's own velocities", async () => {
    expect((await read('ID,Frame,x,v_x\n1,5,0.5,7\n1,6,0.6,8\n2,5,1.5,9\n2,6,1.6,9\n')).rows).toEqual([
      [0.5, 7],
      [1.5, 9],
    ]);
  });

  test('follows the corrected track, not an id that only counts rows', async () => {
    const { rows, notes } = await read(
      'id,x,frame,track,track_fixed\n1,0.5,1,1,1\n2,10.5,1,2,2\n1,11.5,2,2,2\n2,2.5,2,3,1\n',
    );
    expect(rows).toEqual([
      [0.5, 2],
      [10.5, 1],
    ]);
    expect(notes).toMatch(/individuals from track_fixed/);
  });

  test('takes a spaced header with units from a comment, above tabbed rows', async () => {
    expect(
      (await read('# rate: 25 fps\n# id frame x/m y/m\n1\t0\t1.5\t2\n1\t1\t2\t2\n2\t0\t4\t4\n2\t1\t4\t5\n')).rows,
    ).toEqual([
      [1.5, 2, 0.5, 0],
      [4, 4, 0, 1],
    ]);
  });

  test('without a header is asked about, and then read as told', async () => {
    const bare = '1 43 7.5 2 180\n1 44 8 2 180\n2 43 1 1 170\n2 44 1 3 170\n';
    expect(await refusal(bare)).toMatch(/^initial.columns/);
    expect((await read(bare, { columns: { id: 1, time: 2, x: [3, 4] } })).rows).toEqual([
      [7.5, 2, 0.5, 0],
      [1, 1, 0, 2],
    ]);
  });

  test.each([
    [file, { frame: 99 }, /^initial.frame: .*no frame 99.*10 to 14/],
    [file, { frame: 14 }, /frame 14 gives 0 particles.*no later position: b/],
    [`${file}\na,12,0,0`, {}, /rows 3 and 13 both give individual "a" in frame 12/],
    [file, { columns: { x: ['xx'] } }, /^initial.columns.x: .*no column is named "xx". Did you mean "x"/],
    [file, { columns: { time: 9 } }, /^initial.columns.time: .*no column 9. Use 1 to 4/],
    [CLEAN, { frame: 3 }, /has no frame column/],
  ])('mistake %# is named', async (content, reading, message) => {
    expect(await refusal(content, reading)).toMatch(message);
  });
});

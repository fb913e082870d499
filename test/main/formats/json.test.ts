import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cells, numberCell } from '../../../src/main/formats/csv';
import { formatJson, parseJson } from '../../../src/main/formats/json';
import { decodeText } from '../../../src/main/system/read';
import { suggestedName } from '../../../src/main/system/write';
import { refusal } from '../../support/engine';

test('a BOM, comments and trailing commas are fine', () => {
  const text = '\ufeff// a design\r\n{ /* N */ "particles": 8,\u00a0"tags": ["a",], }';
  for (const encoding of ['utf8', 'utf16le'])
    expect(parseJson(decodeText(Buffer.from(text, encoding), 'f'), 'f')).toEqual({ particles: 8, tags: ['a'] });
});

test.each([
  ['{"tau": 1,\n "tau": 2}', /^f: line 2, column 2: the key "tau" appears twice/],
  ['{"tau": 0,1}', /line 1, column 11.*Decimals take a point/],
  ["{'tau': 1}", /straight double quotes/],
  ['{"tau": 1', /ends too soon/],
  ['{"file": "C:\\data"}', /backslash/],
  ['{"__proto__": {}}', /is not a key/],
  ['['.repeat(100_000), /nest deeper than the limit of 32/],
  [' ', /is empty/],
])('broken file %# is refused with its place', (text, message) => {
  expect(refusal(() => parseJson(text, 'f'))).toMatch(message);
});

test('what is formatted reads back', () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
      fc.pre(!JSON.stringify(value).includes('__proto__'));
      expect(JSON.stringify(parseJson(formatJson(value), 'f'))).toBe(JSON.stringify(value));
    }),
  );
});

test('a no-break space inside a text is kept, also after an escaped quote', () => {
  expect(parseJson(JSON.stringify({ name: 'a"\u00a0"b' }), 'f')).toEqual({ name: 'a"\u00a0"b' });
});

test('CSV numbers read back to the same double', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => Number(numberCell(value)) === value),
  );
});

test('CSV text cannot become a formula, and negative numbers are untouched', () => {
  expect(cells(['=1+1', '-r+2', '@a', ' +1', -1.5, 'a,"b"', NaN])).toBe(`'=1+1,'-r+2,'@a,' +1,-1.5,"a,""b""",`);
});

test('a suggested file name is one plain name', () => {
  expect(['../../etc/passwd', 'τ = 0.1: "x"', 'CON', '***'].map((text) => suggestedName(text, 'csv'))).toEqual([
    'etc-passwd.csv',
    'τ-0-1-x.csv',
    'flockbench-CON.csv',
    'flockbench.csv',
  ]);
});

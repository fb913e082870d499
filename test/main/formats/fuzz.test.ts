// Whatever a reader is given, it gives a sound result or an InputError. `npm run fuzz` goes on longer.
import { expect, test } from 'vitest';
import { InputError, planExperiment, runCase } from '../../../src/engine/library';
import { messageOf } from '../../../src/engine/base/errors';
import { Random } from '../../../src/engine/base/random';
import { Machine } from '../../../src/engine/machine/machine';
import { parseJson } from '../../../src/main/formats/json';
import { decodeText } from '../../../src/main/system/read';
import { readState, sheetFrom } from '../../../src/main/formats/table';
import { previewTable } from '../../../src/main/formats/table/preview';
import { npy, workbook } from '../../support/workbook';

const INPUTS = Number(process.env.FUZZ_INPUTS ?? 1500);

/** A promise that never settles is a hang too, and should name its input. */
function settled(work) {
  let timer;
  const overdue = new Promise(
    (_, reject) => (timer = setTimeout(() => reject(new Error('It never answered.')), 20_000)),
  );
  return Promise.race([work, overdue]).finally(() => clearTimeout(timer));
}

async function fuzz(seeds, pieces, read) {
  const random = new Random(Number(process.env.FUZZ_SEED ?? 1));
  const below = (bound) => Math.floor(random.uniform() * bound);
  const pick = (list) => list[below(list.length)];
  const outcomes = { read: 0, refused: 0, slowest: 0 };
  for (let k = 0; k < INPUTS; k++) {
    let text = Buffer.from(pick(seeds)).toString('latin1');
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const at = below(text.length + 1);
      const token = /^[\w.+-]*/.exec(text.slice(at))[0].length;
      const piece = Buffer.from(pick(pieces)).toString('latin1');
      const [cut, put] = pick([
        [token, piece],
        [token, piece],
        [0, piece],
        [below(8), ''],
        [1, String.fromCharCode(below(256))],
        [0, text.substr(below(text.length), below(40))],
        [0, piece.repeat(below(300))],
      ]);
      text = text.slice(0, at) + put + text.slice(at + cut);
    }
    const began = performance.now();
    try {
      await settled(read(Buffer.from(text, 'latin1'), pick));
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError))
        throw new Error(`Input ${k}, ${JSON.stringify(text)}: ${messageOf(error)}`, { cause: error });
      outcomes.refused++;
    }
    outcomes.slowest = Math.max(outcomes.slowest, Math.round(performance.now() - began));
  }
  if (process.env.FUZZ_INPUTS) console.log(outcomes, 'ms');
  // Both ways out must be well trodden, or the inputs test little.
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(INPUTS / 100);
}

const NUMBERS = ['0', '-1', '2', '1e308', '1e-320', '1e999', '0.5', '99999999999999999999', 'NaN', ''];

test('the table reader', async () => {
  const rows = [
    ['x', 'v'],
    [0.5, 1],
    [2.5, -1],
  ];
  const seeds = [
    'x1,x2,v1,v2\n0.5,1,2,3\n-1.5,2e3,0,1\n7,8,9,1\n',
    '# id frame x/m y/m\n1\t0\t1.5\t2\n1\t1\t2\t2\n2\t0\t4\t4\n2\t1\t4\t5\n',
    'Title\n"";"x";"v"\n;m;m/s\n"1";0,5;1,5\n"2";2,5;3\n',
    ' 0.5 1.0D-03\n 2.5 3.5\n',
    Buffer.from('\ufeffx\tv\r\n1\t2\r\n3\t4\r\n', 'utf16le'),
    workbook({ A: rows }),
    npy("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), }", [0.5, 1, 2, 3]),
    npy("{'descr': [('x', '<f8'), ('v', '<f8')], 'fortran_order': False, 'shape': (2,), }", [0.5, 1, 2, 3]),
  ];
  const readings = [
    {},
    {},
    {},
    { frame: 1 },
    { frameRate: 1e300 },
    { columns: { x: [1], v: [2] } },
    { columns: { id: 1, time: 'frame', x: ['x'] } },
  ];
  await fuzz(
    seeds,
    [
      ...NUMBERS,
      ',',
      ';',
      '\t',
      ' ',
      '"',
      '\n',
      '\r',
      '#',
      '%',
      '−',
      '[',
      '(',
      ')',
      '/',
      'x',
      'v2',
      'x0',
      'id',
      't',
      'NA',
      'constructor',
      '1,234',
    ],
    async (bytes, pick) => {
      const [sheet, reading] = [await sheetFrom('t', bytes), pick(readings)];
      previewTable(sheet, reading);
      const { state } = readState(sheet, reading);
      expect(
        state.particles >= 2 &&
          state.fields.x.length === state.particles * state.dimension &&
          state.dimension > 0 &&
          [...state.fields.x, ...state.fields.v].every(Number.isFinite),
      ).toBe(true);
    },
  );
});

test('the experiment reader', async () => {
  const seeds = [
    {
      name: 'a',
      tags: ['b'],
      model: { coupling: 1, kernel: { type: 'power', beta: 0.25, length: 1, floor: 0 } },
      particles: 64,
      dimension: 2,
      tau: 0.1,
      dt: 0.05,
      endTime: 10,
    },
    {
      method: 'mc',
      batchSize: 4,
      observables: ['ssdV', 'clockErrorV'],
      recordEvery: 2,
      sweep: [{ tau: [0.1, 0.2], 'model.kernel': [{ type: 'cutoff' }] }, { seed: [1, 2] }],
    },
    {
      initial: { file: 'f', frame: 1, columns: { x: [1] } },
      copies: [
        {
          file: 'f',
          frame: 1,
          columns: { x: [1] },
          rows: [
            [1, 2],
            [3, 4],
          ],
        },
      ],
      summation: 'fast',
    },
  ].map((design) => JSON.stringify(design));
  await fuzz(
    seeds,
    [
      ...NUMBERS,
      ...NUMBERS,
      'null',
      'true',
      '[]',
      '{}',
      '[',
      '{',
      '"',
      ',',
      ':',
      '/*',
      '//',
      '\\',
      'sweep',
      'initial',
      'model.kernel.type',
      'full',
      'expression',
      '__proto__',
      'constructor',
      'toString',
    ],
    (bytes) => {
      const plan = planExperiment(parseJson(decodeText(bytes, 'f'), 'f'));
      expect(plan.cases.length).toBeGreaterThan(0);
    },
  );
});

test('the formula reader', async () => {
  const machine = new Machine();
  const seeds = [
    '1/(1+r^2)^0.25',
    'max(0.1, exp(-r^2)) + (r<2)*abs(sin(r))',
    '2^-r + log(e+r)^-1.5',
    'tanh(pi*r)**2 + sqrt(r)',
  ];
  await fuzz(
    seeds,
    [
      ...NUMBERS,
      'r',
      '(',
      ')',
      '^',
      '-',
      '*',
      '/',
      '+r',
      ',',
      '.',
      'e',
      'exp',
      'pow(',
      'cosh(',
      '^r',
      '^2',
      '<',
      '=',
      '?',
      'this',
      'constructor',
      '²',
      ' ',
    ],
    (bytes) => {
      const [subject] = planExperiment({
        model: { kernel: { type: 'expression', formula: bytes.toString() } },
        particles: 4,
        endTime: 0.1,
        replicates: 1,
        observables: ['ssdV'],
      }).cases;
      const result = runCase(subject, machine);
      expect(Number.isFinite(result.series('ssdV', 1)[1])).toBe(!result.failures.length);
    },
  );
});

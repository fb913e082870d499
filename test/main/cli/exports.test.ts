// Tables, movies and reproductions, as a user gets them.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findPython } from '../../../scripts/lib/system.js';
import { latexLines } from '../../../src/main/formats/latex';
import { ROOT, lacks, place, rowsOfCsv } from '../../support/cli';

const here = place();
here.run({
  particles: 6,
  dimension: 2,
  endTime: 1,
  replicates: 3,
  outcomes: ['soon = when(ssdV < 0.2)'],
  sweep: { 'model.coupling': [0.1, 3] },
});
here.write('birds.csv', 'frame,bird,x,y\n0,=A,0,0\n0,17,1,0\n0,gone,5,5\n1,17,1,1\n1,=A,2,0\n');
here.run({ initial: { file: 'birds.csv' }, tau: 0.5, endTime: 1, replicates: 2, observables: ['ssdV', 'energy'] });

const hasNumPy = process.env.CI || findPython();
const arrays = (file) =>
  JSON.parse(
    execFileSync(findPython(), [
      '-c',
      'import json,sys,numpy as n;z=n.load(sys.argv[1]);print(json.dumps({k:z[k].tolist() for k in z}).replace("NaN","null").replace("Infinity","1e999"))',
      here.path(file),
    ]),
  );

describe('tables', () => {
  test('outcomes have a column each, with Infinity for never', () => {
    const rows = here.table(1, '--table', 'outcomes', '--outcome', 'soon', '--outcome', 'max(ssdV, 0, 1)');
    expect(Object.keys(rows[0]).slice(-4)).toEqual(['model.coupling', 'replicate', 'soon', 'max(ssdV, 0, 1)']);
    const runs = here.table(1, '--table', 'runs');
    expect(rows.map(({ soon }) => soon)).toEqual(
      rows.map(
        (row) =>
          runs.find((at) => at.case === row.case && at.replicate === row.replicate && at.ssdV < 0.2)?.t ?? 'Infinity',
      ),
    );
    const [never] = here.table(1, '--table', 'outcome-summary');
    expect(Object.entries(never).slice(8).join(' ')).toBe(
      'outcome,soon n,3 never,3 failed,0 mean, sd, sem, low, high, min,Infinity q05,Infinity q25,Infinity median,Infinity q75,Infinity q95,Infinity max,Infinity',
    );
  });

  test('several experiments share one, with every parameter if asked', () => {
    const rows = here.table(1, 2, '--table', 'runs', '--at', 'end', '--replicate', 2, '--all-parameters');
    expect(
      rows.map((row) =>
        [row.experiment, row.case, row.t, row['model.kernel.beta'], row['initial.file'], row.energy !== ''].join(),
      ),
    ).toEqual(['1,1,1,0.25,,false', '1,2,1,0.25,,false', '2,1,1,0.25,birds.csv,true']);
  });

  test('states keep the names of their tracks, as text, through `show` too', () => {
    const tracks = (where) =>
      where
        .table(where === here ? 2 : 1, '--table', 'states', '--at', '0,1', '--replicate', 'all')
        .map(({ replicate, t, track }) => `${replicate} ${t} ${track}`);
    expect(tracks(here)).toEqual(['1 0', '1 1', '2 0', '2 1'].flatMap((start) => [`${start} '=A`, `${start} 17`]));
    const other = place();
    other.run(here.ok('show', 2));
    expect(tracks(other)).toEqual(tracks(here));
  });

  test.skipIf(!hasNumPy)('NumPy reads the numbers of the CSV from .npz', () => {
    const states = [1, '--table', 'states', '--case', 2, '--at', '0.5,1', '--replicate', 'all'];
    here.ok('export', ...states, '--out', 's.npz');
    const { v, t, replicate, axes } = arrays('s.npz');
    expect([t, replicate, axes]).toEqual([
      [0.5, 1],
      [1, 2, 3],
      ['replicate', 't', 'particle', 'component'],
    ]);
    for (const row of here.table(...states))
      expect(v[row.replicate - 1][t.indexOf(+row.t)][row.particle - 1]).toEqual([+row.v1, +row.v2]);

    here.ok('export', 1, 2, '--table', 'runs', '--out', 'r.npz');
    const runs = arrays('r.npz');
    const rows = here.table(1, 2, '--table', 'runs');
    expect([runs.experiment, runs.method[0], runs.t[2].slice(0, 4)]).toEqual([[1, 1, 2], 'rbm-r', [0, 0.5, 1, null]]);
    expect(runs.ssdV.flat(2).filter((value) => value !== null)).toEqual(rows.map(({ ssdV }) => +ssdV));

    here.ok('export', 1, '--table', 'outcomes', '--out', 'o.npz');
    expect(arrays('o.npz').soon.flat()).toEqual(here.table(1, '--table', 'outcomes').map(({ soon }) => +soon));
    here.ok('export', 1, '--out', 'm.npz');
    const { ssdX, statistic } = arrays('m.npz');
    expect(ssdX[1][10][statistic.indexOf('q25')]).toBe(
      +here.table(1).findLast(({ observable }) => observable === 'ssdX').q25,
    );
  });

  test.each([
    [1.23456, 0.0123, '$1.235 \\pm 0.012$'],
    [98765.4, 996, '$98800 \\pm 1000$'],
    [1.23456e-7, 2.34e-9, '$(1.235 \\pm 0.023) \\times 10^{-7}$'],
    [-0.0004, 0.5, '$0.00 \\pm 0.50$'],
    [0.25, 0, '$0.25$'],
    [NaN, NaN, '--'],
  ])('LaTeX rounds %d ± %d to its uncertainty', (mean, sem, cell) =>
    expect(
      latexLines(
        { header: ['outcome', 'mean', 'sem'], blocks: [{ labels: ['a_b<50% & τ'], columns: [[mean], [sem]] }] },
        [],
      ),
    ).toContain(`a\\_b\\textless{}50\\% \\& $\\tau$ & ${cell} \\\\\n`),
  );

  test('LaTeX has no sign that pdflatex lacks, and no quantile rounded away', () => {
    const header = ['outcome', 'mean', 'sem', 'min', 'median', 'max'];
    const blocks = [{ labels: ['a − b⋅c\u2009× 2'], columns: [[3.6e-4], [1.6e-4], [0], [1.234e-20], [0.02227]] }];
    expect(latexLines({ header, blocks }, []).at(-3).split(' & ')).toEqual([
      'a - b{*}c {*} 2',
      '$(3.6 \\pm 1.6) \\times 10^{-4}$',
      '$0$',
      '$1.2 \\times 10^{-20}$',
      '$0.02227$ \\\\\n',
    ]);
  });

  test('the ending picks the format, and another gets CSV with a note', () => {
    here.ok('export', 1, '--table', 'outcome-summary', '--out', 'a.tex');
    expect(here.read('a.tex')).toMatch(/\\toprule\ncase & \$\\kappa\$ & outcome[^]*\$\\infty\$[^]*\\bottomrule/);
    expect(here.cli('export', 1, '--out', 'a.xlsx').stderr).toMatch(/ending .xlsx is not known, so this is CSV/);
    expect(here.read('a.xlsx')).toMatch(/^case,/);
  });

  test.each([
    [[2, '--table', 'outcomes'], /names no outcome/],
    [[1, 2, '--table', 'outcomes', '--outcome', 'last(energy)'], /"energy" was not recorded/],
    [[1, '--table', 'runs', '--outcome', 'soon'], /has no place in runs/],
  ])('%j is refused before a row is written', (args, message) =>
    expect(here.cli('export', ...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    }),
  );
});

describe('a movie', () => {
  test('as a GIF has a frame for each time, and they differ', () => {
    here.ok('movie', 1, '--out', 'a.gif', '--width', 200, '--color-by', 'norm(v)');
    const frames = readFileSync(here.path('a.gif'), 'latin1').split('\x21\xf9\x04');
    expect([frames[0].slice(0, 6), frames.length - 1, new Set(frames).size - 1]).toEqual(['GIF89a', 11, 11]);
  });

  test('as a GIF keeps its rate on average, and says so where frames are uneven', () => {
    const { stderr } = here.cli('movie', 1, '--out', 'b.gif', '--width', 200, '--frames', 11, '--fps', 30);
    const frames = readFileSync(here.path('b.gif'), 'latin1').split('\x21\xf9\x04').slice(1, -1);
    expect(frames.reduce((hundredths, frame) => hundredths + frame.charCodeAt(1), 0)).toBe(Math.round((10 * 100) / 30));
    expect(stderr).toMatch(/last 30 or 40 ms/);
  });

  test.skipIf(lacks('ffmpeg'))('as an MP4 plays', () => {
    here.ok('movie', 1, '--out', 'a.mp4', '--width', 201, '--frames', 6);
    const probe = execFileSync('ffprobe', [
      '-v',
      'error',
      '-show_entries',
      'stream=nb_frames,width,codec_name',
      '-of',
      'csv=p=0',
      here.path('a.mp4'),
    ]);
    expect(String(probe).trim()).toBe('h264,202,6');
  });

  test('without ffmpeg says what to do', () => {
    const { status, stderr } = place(here.folder, { PATH: '' }).cli('movie', 1, '--out', 'b.mp4');
    expect([status, existsSync(here.path('b.mp4')), stderr]).toEqual([
      2,
      false,
      expect.stringMatching(/needs ffmpeg.*\.gif/),
    ]);
  });
});

describe('reproduce', () => {
  here.ok(
    'figure',
    2,
    1,
    '--cases',
    1,
    '--title',
    'τ (a) \\ <b>',
    ...['pdf', 'svg', 'png', 'csv'].flatMap((ending) => ['--out', `f.${ending}`]),
  );

  test.each(['pdf', 'svg', 'png'])('gets the numbers back from a %s alone', (ending) => {
    const referee = place();
    referee.write('f', readFileSync(here.path(`f.${ending}`)));
    expect(referee.json('reproduce', 'f', '--out', 'again.csv')).toEqual({
      agrees: true,
      experiments: [2, 1],
      files: ['again.csv'],
    });
    expect(referee.read('again.csv')).toBe(here.read('f.csv'));
  });

  test('exits 1 if the recipe does not give the recorded numbers', () => {
    const referee = place();
    const { status, stdout } = referee.cli(
      'reproduce',
      referee.write('f.svg', here.read('f.svg').replace('"replicates":3,"seed":1', '"replicates":3,"seed":2')),
    );
    expect([status, stdout]).toEqual([1, expect.stringMatching(/f-reproduced.svg\nThe numbers differ/)]);
  });

  test.each(['pdf', 'svg', 'png'])("draws the first release's %s again", (ending) => {
    const [referee, old] = [place(), join(ROOT, 'test/data/figures/release-1.')];
    expect(referee.ok('reproduce', old + ending, '--out', 'again.csv')).toMatch(
      /Ünï \(first\) \\ release[^]*no numbers recorded/,
    );
    expect(rowsOfCsv(referee.read('again.csv'))).toEqual(rowsOfCsv(readFileSync(`${old}csv`)));
  });

  test('refuses other files, and to write over the figure, and stores nothing', () => {
    const referee = place();
    expect(referee.cli('reproduce', referee.write('a.svg', '<svg><metadata>{}</metadata></svg>')).stderr).toMatch(
      /holds no recipe/,
    );
    expect(referee.cli('reproduce', here.path('f.pdf'), '--out', here.path('f.pdf')).stderr).toMatch(
      /is the figure that is being checked/,
    );
    expect(existsSync(referee.db)).toBe(false);
  });
});

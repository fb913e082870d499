// What `reproduce` costs and leaves behind, and recipes too large for a PDF's subject.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ROOT, lacks, place, query } from '../../support/cli';

const author = place();
author.run({ particles: 256, batchSize: 32, replicates: 2000, recordEvery: 50, observables: ['ssdV'] });
author.ok('figure', 1, '--out', 'f.svg');
const FIGURE = author.path('f.svg');

test('--check says the cost, and stores nothing', () => {
  const here = place();
  expect(here.ok('reproduce', FIGURE, '--check')).toMatch(/^1 case and 2,000 runs: about .* of one core/);
  expect(existsSync(here.db)).toBe(false);
});

test('a killed call and a second call go on with the same experiment', async () => {
  const here = place();
  const { child, ended } = here.start('reproduce', FIGURE);
  await here.until('SELECT count(*) FROM runs');
  child.kill('SIGKILL');
  expect((await ended).stderr).toMatch(/2,000 runs: about/);
  for (let call = 0; call < 2; call++)
    expect(here.json('reproduce', FIGURE)).toMatchObject({ agrees: true, experiments: [1] });
  expect(query(here.db, 'SELECT (SELECT count(*) FROM experiments), count(*) FROM runs')).toEqual([[1, 2000]]);
});

test.each([
  ['an observable that is not recorded', (text) => text.replace('"sources":', '"y":"energy","sources":'), []],
  ['a case that is not there', (text) => text.replace('{"experiment":1', '{"experiment":1,"cases":[7]'), []],
  ['an ending that is not known', (text) => text, ['--out', 'f.jpg']],
])('%s exits 2 and stores nothing', (_, change, flags) => {
  const here = place();
  expect(here.cli('reproduce', here.write('f.svg', change(author.read('f.svg'))), ...flags).status).toBe(2);
  expect(existsSync(here.db) ? query(here.db, 'SELECT id FROM experiments') : []).toEqual([]);
});

test('snapshots from before there were views keep their axes and their 5,000 particles', () => {
  const here = place();
  const file = `${ROOT}/test/data/figures/snapshots-before-views.png`;
  expect(here.json('reproduce', file, '--out', 'again.csv').agrees).toBe(true);
  expect(here.read('again.csv').trim().split('\n')).toHaveLength(1 + 5000 + 8);
});

describe('a PDF with four starts of 5,000 particles', () => {
  const here = place();
  const files = [1, 2, 3, 4].map((k) => {
    const rows = Array.from({ length: 5000 }, (_, i) => [1, 2, 3, 4].map((c) => Math.sin(k * i + c * i * i)).join());
    return here.write(`start-${k}.csv`, `x1,x2,v1,v2\n${rows.join('\n')}`);
  });
  here.run({ endTime: 0.2, replicates: 2, observables: ['ssdV'], sweep: { 'initial.file': files } });
  here.ok('figure', 1, '--out', 'f.pdf');
  const tool = (command, ...args) => execFileSync(command, args, { cwd: here.folder });
  const agrees = (name) => expect(place().json('reproduce', here.path(name), '--out', 'again.csv').agrees).toBe(true);

  test('is reproduced', () => agrees('f.pdf'));

  test.skipIf(lacks('pdflatex'))('goes through pdfLaTeX, and is reproduced from the paper', () => {
    const paper = String.raw`\documentclass{article}\usepackage{graphicx}\begin{document}\includegraphics{f.pdf}\end{document}`;
    tool('pdflatex', '-halt-on-error', here.write('paper.tex', paper));
    agrees('paper.pdf');
  });

  test.skipIf(lacks('gs'))('is reproduced after Ghostscript has rewritten it', () => {
    tool('gs', '-q', '-sDEVICE=pdfwrite', '-o', 'small.pdf', 'f.pdf');
    agrees('small.pdf');
  });
});

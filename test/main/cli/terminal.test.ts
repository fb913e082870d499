// What goes in and out of the terminal.
import { expect, test } from 'vitest';
import { place } from '../../support/cli';

test('`run -` and `check -` read standard input, and its tables from the current folder', () => {
  const here = place();
  here.write('start.csv', 'x1,v1\n0,1\n1,0\n');
  here.write('design.json', { initial: { file: 'start.csv' }, replicates: 3 });
  expect(here.shell('cat design.json | "$@" check -').stdout).toMatch(/^1 case and 3 runs/);
  expect(JSON.parse(here.shell('cat design.json | "$@" run - --json').stdout)).toMatchObject({
    status: 'done',
    runs: 3,
  });
});

test("a track's escape codes do not reach the terminal", () => {
  const here = place();
  const rows = [0, 1, 2].flatMap((t) => [`${t},\x1b[2Ja,${t},0`, `${t},b\x9b1m,${2 * t},1`]);
  here.write('tracks.csv', ['t,id,x,y', ...rows, '0,\x1b]0;c\x07,5,5'].join('\n'));
  const outputs = [
    here.cli('run', here.write('design.json', { initial: { file: 'tracks.csv' }, endTime: 0.1, replicates: 1 })),
    here.cli('export', 1, '--table', 'states', '--at', 0),
    here.cli('show', 1),
  ];
  expect(outputs[1].stdout).toContain('[2Ja');
  for (const { status, stdout, stderr } of outputs)
    expect([status, [...(stdout + stderr)].filter((c) => '\x1b\x9b\x07'.includes(c))]).toEqual([0, []]);
});

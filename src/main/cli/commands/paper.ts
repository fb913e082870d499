import { mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { isTree, withValue } from '../../../engine/design/paths';
import { refuse } from '../../../engine/errors';
import { explainFault } from '../../faults';
import { planWithFiles, readJsonFile } from '../../files/experiment-file';
import { parseJson } from '../../files/json';
import { exportStudy, planStudy, startStudy } from '../../paper/study';
import { follow, judge } from '../follow';
import { jsonOption, workersOption } from '../options';
import { print, say } from '../output';
import { interrupted, withWorkbench } from '../session';

interface Flags {
  out: string;
  json?: boolean;
  with?: string;
  kernel?: string;
  dimension?: string;
  initial?: string;
}

function settingFrom({ with: file, kernel, dimension, initial }: Flags): object {
  const base = file === undefined ? {} : readJsonFile(file);
  if (!isTree(base)) return refuse('--with', `${file} does not hold an object. Give an experiment file.`);
  const changes = {
    'model.kernel': kernel?.trim().startsWith('{') ? parseJson(kernel, '--kernel') : kernel && { type: kernel },
    dimension,
    initial: initial && (/[./\\]/.test(initial) ? { file: resolve(initial) } : { distribution: initial }),
  };
  return Object.entries(changes).reduce(
    (design, [key, value]) => (value === undefined ? design : withValue(design, key, value)),
    base,
  );
}

async function paper(flags: Flags, command: Command): Promise<void> {
  const setting = await planWithFiles(settingFrom(flags), dirname(flags.with ?? '.'));
  for (const note of setting.notes) say(`Note: ${note}`);
  const plans = planStudy(setting);
  try {
    // Better to learn of a folder that cannot be made before the runs than after them.
    mkdirSync(flags.out, { recursive: true });
  } catch (error) {
    throw explainFault(error, flags.out);
  }
  await withWorkbench(
    command,
    async (workbench) => {
      const { study, finished } = startStudy(workbench, plans);
      await follow(workbench, finished);
      for (const id of Object.values(study)) judge(workbench.db, id);
      if (interrupted.aborted) return;
      const claims = await exportStudy(workbench, study, flags.out);
      const lines = claims.map(
        ({ claim, measured, holds }, k) => `${k + 1}. ${holds ? 'holds' : 'FAILS'}  ${claim}.\n          ${measured}.`,
      );
      print(
        flags.json
          ? JSON.stringify({ out: resolve(flags.out), experiments: study, claims })
          : [...lines, `Report: ${join(flags.out, 'report.html')}`].join('\n'),
      );
    },
    { creates: true },
  );
}

export function addPaperCommand(program: Command): void {
  program
    .command('paper')
    .description("run the paper's study, and write its nine figures, a report and the verdicts on its claims")
    .requiredOption('--out <dir>', 'the folder to write to')
    .option('--with <file>', 'take the model, initial state, N, dimension and seed from this experiment file')
    .option('--kernel <kernel>', 'another kernel: a type, or JSON such as \'{"type": "power", "beta": 0.5}\'')
    .option('--dimension <d>', 'another dimension')
    .option('--initial <state>', 'another initial state: a distribution, or a table file')
    .addOption(workersOption())
    .addOption(jsonOption())
    .action(paper);
}

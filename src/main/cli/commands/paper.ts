import { mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { isTree, plural, refuse, withValue } from '../../../engine';
import { planWithFiles, readJsonFile } from '../../formats/experiment-file';
import { parseJson } from '../../formats/json';
import { explainFault } from '../../system/faults';
import { follow, judge } from '../shell/follow';
import { jsonOption, workersOption } from '../shell/options';
import { print, say } from '../shell/output';
import { interrupted, withWorkbench } from '../shell/session';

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
  await withWorkbench(
    command,
    async (workbench) => {
      const plans = await workbench.studies.plan(setting);
      if (plans.single.design.notes) say(`Note: ${plans.single.design.notes}`);
      try {
        // Better to learn of a folder that cannot be made before the runs than after them.
        mkdirSync(flags.out, { recursive: true });
      } catch (error) {
        throw explainFault(error, flags.out);
      }
      const replaced = await workbench.studies.filesIn(flags.out);
      if (replaced.length) say(`Note: ${plural(replaced.length, 'file')} in ${flags.out} will be replaced.`);
      const { study, finished } = workbench.studies.start(plans);
      await follow(workbench, finished);
      for (const id of Object.values(study)) judge(workbench, id);
      if (interrupted.aborted) return;
      const claims = await workbench.studies.export(study, flags.out);
      const lines = claims.map(
        ({ claim, measured, holds, verdict }, k) =>
          `${k + 1}. ${holds ? verdict : verdict.toUpperCase()}  ${claim}.\n          ${measured}.`,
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

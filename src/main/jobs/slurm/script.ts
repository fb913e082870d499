// The batch script. Nothing of the user's reaches it but checked option values and quoted paths.
import { quote, refuse } from '../../../engine';
import { builtFile } from '../../system/product';

export interface Resources {
  partition?: string;
  account?: string;
  time?: string;
  memory?: string;
  cpus?: string;
}

const NAME = /^[\w.,@+-]{1,200}$/;

const OPTIONS: Record<keyof Resources, { flag: string; pattern: RegExp; form: string }> = {
  partition: { flag: 'partition', pattern: NAME, form: 'a name that sinfo lists' },
  account: { flag: 'account', pattern: NAME, form: 'the name of your Slurm account' },
  time: { flag: 'time', pattern: /^(\d+-)?\d+(:\d+){0,2}$/, form: 'minutes, hours:minutes:seconds or days-hours' },
  memory: { flag: 'mem', pattern: /^\d+([KMGT]B?)?$/i, form: 'a size such as 500M or 4G' },
  cpus: { flag: 'cpus-per-task', pattern: /^[1-9]\d{0,3}$/, form: 'a whole number from 1' },
};

export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function logName(task: number | '%a'): string {
  return `task-${task}.log`;
}

export function checkResources(resources: Resources): void {
  for (const [key, { pattern, form }] of Object.entries(OPTIONS)) {
    const value = resources[key as keyof Resources];
    if (value !== undefined && !pattern.test(value)) refuse(`--${key}`, `${quote(value)} is not allowed. Use ${form}.`);
  }
}

export function checkFolder(folder: string): void {
  if (/[%\\\n]/.test(folder))
    refuse(
      '--dir',
      `${quote(folder)} has a %, a backslash or a line break, which Slurm would misread in a log's path. Choose another folder.`,
    );
}

/** Given on sbatch's command line too, since SBATCH_* variables override a script's. */
export function directivesOf(tasks: number, resources: Resources): string[] {
  const given = Object.entries(OPTIONS).flatMap(([key, { flag }]) =>
    resources[key as keyof Resources] === undefined ? [] : [`--${flag}=${resources[key as keyof Resources]}`],
  );
  return [
    '--job-name=flockbench',
    `--array=0-${tasks - 1}`,
    '--nodes=1',
    '--ntasks=1',
    `--output=${logName('%a')}`,
    '--open-mode=append',
    ...given,
  ];
}

/** To be submitted from `folder`, where the logs then go. */
export function scriptFor(folder: string, tasks: number, resources: Resources): string {
  return [
    '#!/bin/sh',
    ...directivesOf(tasks, resources).map((directive) => `#SBATCH ${directive}`),
    ...(process.versions.electron ? ['export ELECTRON_RUN_AS_NODE=1'] : []),
    `exec ${[process.execPath, builtFile('main/cli.js')].map(shellQuote).join(' ')} slurm-task ${shellQuote(folder)} "$SLURM_ARRAY_TASK_ID" --workers "\${SLURM_CPUS_PER_TASK:-1}"`,
    '',
  ].join('\n');
}

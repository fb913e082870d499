import type { Command } from 'commander';
import { refuse } from '../../../engine/errors';
import type { TableRequest } from '../../records';
import { experimentOf } from '../../store/experiments';
import { idArgument, oneOf, timeOr, wholeNumber } from '../options';
import { outcomeText, say } from '../output';
import { outputFile, withWorkbench } from '../session';

function exportTable(
  experiment: number,
  { out, ...options }: Omit<TableRequest, 'experiment'> & { out?: string },
  command: Command,
): Promise<void> {
  if (options.at !== undefined && options.table !== 'states')
    refuse(
      '--at',
      `${options.at} picks a time of the states table, not of ${options.table}. Remove it, or use --table states.`,
    );
  if (options.replicate !== undefined && options.table === 'summary')
    refuse(
      '--replicate',
      `${options.replicate} picks a run, and the summary is over all. Remove it, or use --table runs.`,
    );
  const path = out === undefined ? undefined : outputFile(command, out);
  return withWorkbench(command, (workbench) => {
    const stored = experimentOf(workbench.db, experiment);
    if (options.table !== 'states' && (stored.status !== 'done' || stored.failed)) say(`Note: ${outcomeText(stored)}`);
    return workbench.errand('exportTable', { ...options, experiment }, path);
  });
}

export function addExportCommands(program: Command): void {
  program
    .command('export')
    .description('write a table of an experiment as CSV')
    .addArgument(idArgument())
    .option(
      '--table <table>',
      'summary (statistics), runs (every series) or states (particles)',
      oneOf('--table', ['summary', 'runs', 'states']),
      'summary',
    )
    .option('--out <file>', 'where to write it (default: standard output)')
    .option('--case <k>', 'only this case (default: all, or 1 for states)', wholeNumber('--case'))
    .option('--replicate <r>', 'only this run (default: all, or 1 for states)', wholeNumber('--replicate'))
    .option('--at <t>', 'states: a time, end (default) or all', timeOr('--at', ['end', 'all']))
    .action(exportTable);
}

import type { Command } from 'commander';
import { TABLES, type TableRequest } from '../../../contract/runs';
import { idArgument, oneOf, timeOr, wholeNumber } from '../shell/options';
import { say } from '../shell/output';
import { outputFile, withWorkbench } from '../shell/session';

function exportTable(
  experiment: number,
  { out, ...options }: Omit<TableRequest, 'experiment'> & { out?: string },
  command: Command,
): Promise<void> {
  const path = out === undefined ? undefined : outputFile(command, out);
  return withWorkbench(command, (workbench) => {
    const request = { ...options, experiment };
    for (const note of workbench.checkTable(request)) say(`Note: ${note}`);
    return workbench.exportTable(request, path);
  });
}

export function addExportCommands(program: Command): void {
  program
    .command('export')
    .description('write a table of an experiment as CSV')
    .addArgument(idArgument())
    .option(
      '--table <table>',
      'summary (statistics), runs (every series), states (particles) or batches (the draws)',
      oneOf('--table', TABLES),
      'summary',
    )
    .option('--out <file>', 'where to write it (default: standard output)')
    .option('--case <k>', 'only this case (default: all, or 1 for states and batches)', wholeNumber('--case'))
    .option('--replicate <r>', 'only this run (default: all, or 1 for states and batches)', wholeNumber('--replicate'))
    .option('--at <t>', 'states: a time, end (default) or all', timeOr('--at', ['end', 'all']))
    .action(exportTable);
}

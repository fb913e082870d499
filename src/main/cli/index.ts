// The command line. Results go to standard output; progress, notes and errors to standard error.
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../engine';
import { VERSION } from '../system/product';
import { addClusterCommands } from './commands/cluster';
import { addExportCommands } from './commands/export';
import { addFigureCommand } from './commands/figure';
import { addHistoryCommands } from './commands/history';
import { addPaperCommand } from './commands/paper';
import { addRunCommands } from './commands/run';
import { EXIT, print, say } from './shell/output';
import { watchForInterrupts } from './shell/session';

const program = new Command('flockbench')
  .description(
    'A workbench for random batch methods, on the Cucker-Smale model or on your own equations.\nWith no command, it opens the window.',
  )
  .version(VERSION)
  .option('--db <file>', 'the database (default: the one the window uses)')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ writeOut: (text) => print(text.trimEnd()) })
  .showHelpAfterError('(add --help for the usage)')
  .exitOverride()
  .addHelpText(
    'after',
    '\nTry:\n  flockbench example batch-size > design.json\n  flockbench run design.json\n  flockbench figure 1 --y errorV --out error.pdf\n\nExit status: 0 done, 1 failed or some runs diverged, 2 bad input, 130 interrupted.',
  );

for (const add of [
  addRunCommands,
  addHistoryCommands,
  addExportCommands,
  addFigureCommand,
  addPaperCommand,
  addClusterCommands,
])
  add(program);

watchForInterrupts();
try {
  await program.parseAsync(process.argv.slice(2), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode && EXIT.badInput;
  } else {
    say(messageOf(error));
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}

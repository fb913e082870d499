import type { Command } from 'commander';
import { describeSchema, labelsSchema, validate } from '../../../engine';
import { idArgument, listOf, repeated } from '../shell/options';
import { withWorkbench } from '../shell/session';

function label(
  id: number,
  {
    name,
    notes,
    tags,
    star,
    outcome,
  }: { name?: string; notes?: string; tags?: string[]; star?: boolean; outcome?: string[] },
  command: Command,
): Promise<void> {
  return withWorkbench(command, ({ history }) => {
    const old = history.experiment(id);
    const labels = validate(labelsSchema, describeSchema(labelsSchema), {
      name: name ?? old.name,
      notes: notes ?? old.notes,
      tags: tags ?? old.tags,
    });
    return history.annotate(id, { ...labels, starred: star ?? old.starred, outcomes: outcome?.filter(Boolean) });
  });
}

export function addLabelCommand(program: Command): void {
  program
    .command('label')
    .description('rename, annotate, tag or star an experiment')
    .addArgument(idArgument())
    .option('--name <text>', 'the new name')
    .option('--notes <text>', 'the new notes')
    .option('--tags <a,b>', 'the new tags', listOf)
    .option('--outcome <definition>', 'the new named outcomes; may be repeated, or empty for none', repeated)
    .option('--star', 'star it')
    .option('--no-star', 'take the star away')
    .action(label);
}

import { move, transferableSymbol, valueSymbol } from 'piscina';
import { periodsOf } from '../../engine/design/parameters';
import { Machine, type Setting } from '../../engine/run/machine';
import { computeReference } from '../../engine/run/reference';
import { simulate, sliceSetting } from '../../engine/run/simulate';
import { referenceSetting } from '../../engine/run/stepper';
import { summariseSeries } from '../../engine/summary';
import { yieldToWindow } from './priority';
import type { Tasks, Team } from './tasks';

yieldToWindow(15);

const own = new Machine();

/** Does the work alone or as a team's leader, or helps the leader until it is done. */
function inSeat<T>(team: Team | undefined, setting: () => Setting, work: (machine: Machine) => T): T | undefined {
  if (!team) return work(own);
  const machine = new Machine(team.memory, team);
  if (team.thread > 0) {
    machine.configure(setting());
    machine.wasm.help(team.ticket);
    return undefined;
  }
  try {
    return work(machine);
  } finally {
    machine.wasm.dismiss(team.ticket);
  }
}

export const slice: Tasks['slice'] = (task) =>
  inSeat(
    task.team,
    () => sliceSetting(task),
    (machine) => {
      const { progress, parameters } = task;
      const start = performance.now();
      const result = simulate(machine, task, progress && ((period) => (progress[0] = period / periodsOf(parameters))));
      const value = { ...result, seconds: ((performance.now() - start) / 1000) * (task.team?.threads ?? 1) };
      return move({ [transferableSymbol]: [result.series.buffer], [valueSymbol]: value }) as unknown as typeof value;
    },
  );

export const reference: Tasks['reference'] = (task) =>
  inSeat(
    task.team,
    () => referenceSetting(task.parameters),
    (machine) => computeReference(machine, task, 1, (fraction) => task.progress?.fill(fraction)),
  );

export const heldSummary: Tasks['heldSummary'] = ({ stored, slices }) => ({
  runs: stored.runs,
  statistics: summariseSeries(stored.parameters, slices),
});

/** Most workers never read the store, and start sooner without SQLite. */
export const summary: Tasks['summary'] = async (task) => (await import('./stored-summary')).storedSummary(task);

// A single run, replayed to be watched or taken as a new start.
import type { Replay, ReplayRequest, RunName } from '../../../contract/runs';
import {
  copyOf,
  copyOfBatches,
  networkCopies,
  designOfCase,
  isBuiltIn,
  periodAt,
  refuse,
  frameOf,
  isSound,
  type DesignInput,
} from '../../../engine';
import { replayOf } from '../../../engine/run';
import type { Database } from '../../store/database';
import { originOf, subjectOfRun } from '../../store/experiments';
import { framesOf } from './frames';

/** It is abandoned once `stop` is set from another thread. */
export function replayRun(db: Database, request: ReplayRequest, stop: Int32Array): Replay {
  const isStopped = (): boolean => Atomics.load(stop, 0) !== 0;
  const replay = framesOf(subjectOfRun(db, request), { ...request, isStopped });
  return isStopped() ? refuse('', 'The replay was stopped.') : replay;
}

/** The run's case as a design that starts from the run's state at `t`. */
export function designFromFrame(db: Database, run: RunName, t: number): DesignInput {
  const subject = subjectOfRun(db, run);
  const { parameters } = subject;
  const state = frameOf(replayOf(subject, run.replicate), periodAt(parameters, t));
  if (!isSound(state)) refuse('at', `the run had diverged by t = ${t}. Choose an earlier frame.`);
  const file = `experiment ${run.experiment}, case ${run.case}, replicate ${run.replicate}, t = ${t}`;
  return {
    ...designOfCase(parameters),
    ...(originOf(db, run.experiment).stepFollows && { dt: undefined }),
    name: `From ${file}`,
    initial: { file },
    copies: [
      copyOf({ file }, state, !isBuiltIn(parameters)),
      ...(subject.list ? [copyOfBatches(parameters.batches?.file as string, subject.list)] : []),
      ...networkCopies([subject]).map((copy) => ({ ...copy, nodes: file })),
    ],
  };
}

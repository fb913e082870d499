// A run again from its seed, or its full system, as a trajectory. Each pass over the frames takes the machine anew.
import type { Trajectory } from '../base/trajectory';
import { periodsOf, timeOfPeriod } from '../case/parameters';
import type { Subject } from '../design/cases';
import { checkReplicate } from '../design/parameters';
import { Machine } from '../machine/machine';
import { referenceStepperOf, stepperOf, type Stepper } from './stepper';

function trajectoryOf({ parameters }: Subject, replicate: number, start: () => Stepper): Trajectory {
  const timeOf = (period: number): number => timeOfPeriod(parameters, period);
  return {
    last: periodsOf(parameters),
    timeOf,
    *frames(periods, isStopped) {
      const stepper = start();
      let reached = 0;
      for (const period of periods) {
        for (; isStopped && reached < period; reached++) {
          if (isStopped()) return;
          stepper.group.advanceTo(reached + 1);
        }
        yield {
          t: timeOf(period),
          ...stepper.advanceTo(period).state(),
          replicate,
          batches: () => stepper.batches(),
          networks: () => stepper.group.solver.networks?.() ?? [],
        };
      }
    },
  };
}

/** It has a frame at the start and after each period. Throws `InputError`. */
export function replayOf(
  subject: Subject & { number?: number },
  replicate: number,
  machine = new Machine(),
): Trajectory {
  checkReplicate(subject.parameters, replicate, subject.number);
  return trajectoryOf(subject, replicate, () => stepperOf(subject, replicate, machine));
}

export function referenceOf(subject: Subject, replicate: number, machine = new Machine()): Trajectory {
  return trajectoryOf(subject, replicate, () => referenceStepperOf(subject, replicate, machine));
}

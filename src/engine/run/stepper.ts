import type { Case } from '../design/cases';
import type { Parameters } from '../design/parameters';
import { drawState } from '../initial';
import type { State } from '../state';
import type { Machine, Setting } from './machine';

/** What a run needs besides its replicate number. */
export type Subject = Pick<Case, 'parameters' | 'given'>;

export function initialState({ parameters, given }: Subject, replicate: number): State {
  return given ?? drawState(parameters, replicate);
}

/** The run itself, recording nothing. */
export function replaySetting(parameters: Parameters): Setting {
  return { parameters: { ...parameters, observables: [] }, group: 1 };
}

/** The full system that the case's errors are measured against. */
export function referenceSetting(parameters: Parameters): Setting {
  return { ...replaySetting({ ...parameters, method: 'full' }), exact: parameters.reference === 'exact' };
}

/** Takes one run forward at the caller's pace. */
export class Stepper {
  constructor(
    readonly machine: Machine,
    private readonly setting: Setting,
    state: State,
    replicate: number,
  ) {
    machine.configure(setting);
    machine.writeState(0, state);
    machine.wasm.begin(setting.parameters.seed, replicate, 1);
    machine.wasm.record(0, 0);
  }

  /** Periods only go forward. Once the run has diverged its state is NaN. */
  advanceTo(period: number): this {
    const { wasm } = this.machine;
    wasm.advanceTo(period);
    if (!wasm.record(0, 1)) this.machine.replicate(0).fill(NaN);
    return this;
  }

  state(): State {
    return this.machine.readState();
  }

  /** The latest period's batches, member after member. For `mc`, each particle's p − 1 partners. */
  drawn(): Int32Array {
    const { wasm } = this.machine;
    return this.machine
      .integers(wasm.drawnAt(), this.setting.parameters.method === 'full' ? 0 : wasm.drawnLength())
      .slice();
  }
}

import { ObservableCode } from './codes';
import { LIMITS } from './limits';

export interface Observable {
  code: number;
  /** For an axis. */
  label: string;
  help: string;
  /** What it reads of the reference: velocities, positions too, or velocities at each particle's clock. */
  needs?: 'v' | 'x' | 'clock';
  /** Whether it usually spans decades. */
  logarithmic?: boolean;
}

const momenta = Array.from({ length: LIMITS.dimension }, (_, c): [string, Observable] => [
  `momentum${c + 1}`,
  {
    code: ObservableCode.Momentum + c,
    label: `First moment, component ${c + 1}`,
    help: `Component ${c + 1} of the mean velocity`,
  },
]);

export const OBSERVABLES: Record<string, Observable> = {
  ssdV: {
    code: ObservableCode.SsdV,
    label: 'Velocity spread, ssdV',
    help: 'Mean squared difference of velocities',
    logarithmic: true,
  },
  ssdX: { code: ObservableCode.SsdX, label: 'Position spread, ssdX', help: 'Mean squared difference of positions' },
  errorV: {
    code: ObservableCode.ErrorV,
    label: 'Velocity ℓ²-error',
    help: 'ℓ²-distance of the velocities from the reference',
    needs: 'v',
    logarithmic: true,
  },
  errorX: {
    code: ObservableCode.ErrorX,
    label: 'Position ℓ²-error',
    help: 'ℓ²-distance of the positions from the reference',
    needs: 'x',
  },
  momentumDrift: {
    code: ObservableCode.MomentumDrift,
    label: 'Momentum drift',
    help: 'Distance of the mean velocity from its start',
  },
  energy: {
    code: ObservableCode.Energy,
    label: 'Kinetic energy',
    help: 'Half the mean squared speed',
    logarithmic: true,
  },
  diameterV: {
    code: ObservableCode.DiameterV,
    label: 'Velocity diameter',
    help: 'Largest difference of two velocities',
    logarithmic: true,
  },
  diameterX: {
    code: ObservableCode.DiameterX,
    label: 'Position diameter',
    help: 'Largest distance between two particles',
  },
  batchErrorV: {
    code: ObservableCode.BatchErrorV,
    label: 'Batch error',
    help: "Velocity error against the reference at each particle's own clock",
    needs: 'clock',
    logarithmic: true,
  },
  clockErrorV: {
    code: ObservableCode.ClockErrorV,
    label: 'Clock error',
    help: "How far the reference moves between each particle's clock and t",
    needs: 'clock',
    logarithmic: true,
  },
  ...Object.fromEntries(momenta),
};

/** The least dimension in which the observable exists. */
export function dimensionNeeded(name: string): number {
  return Math.max(1, OBSERVABLES[name].code - ObservableCode.Momentum + 1);
}

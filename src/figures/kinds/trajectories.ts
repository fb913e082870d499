// Each particle's path in one run, replayed from its seed.
import * as z from 'zod';
import { METHODS, count, isFull, keysOf, periodsOf, refuse, runsOf, spreadPeriods, timeOfPeriod } from '../../engine';
import { replicateOption, styleOptions } from '../cases/options';
import type { CaseData, Drawing, Kind } from '../cases/source';
import { styleCases } from '../cases/styles';
import type { Layer } from '../marks/figure';
import { rampColor } from '../marks/palette';

export const PATHS = { v: 'Velocity against time', x: 'Position against time', plane: 'Paths in the plane' };

const options = z.object({
  ...styleOptions.shape,
  paths: keysOf(PATHS).default('v'),
  component: z.int().min(1).max(16).default(1),
  replicate: replicateOption,
});

type Options = z.output<typeof options>;

const MOST_PARTICLES = 256;
const MOST_PERIODS = 1000;
const MOST_CASES = 8;

function drawTrajectories(cases: CaseData[], spec: Options): Drawing {
  if (cases.length > MOST_CASES)
    refuse('cases', `${cases.length} cases would make a tangle. Choose at most ${MOST_CASES}; one is clearest.`);
  const styling = styleCases(cases, spec);
  const c = spec.component - 1;
  const phase = cases.every(({ parameters }) => parameters.dimension === 1);
  const notes: string[] = [];
  const layers = cases.flatMap((data): Layer[] => {
    const { parameters } = data;
    const { dimension: d, particles } = parameters;
    if (c >= d) refuse('component', `${spec.component} does not exist in dimension ${d}. Use 1 to ${d}.`);
    if (spec.paths === 'plane' && d === 1 && !phase)
      refuse('paths', '"plane" cannot mix dimension 1 with others. Choose cases of one dimension.');
    if (particles > MOST_PARTICLES)
      notes.push(`The first ${MOST_PARTICLES} of ${count(particles)} particles are drawn.`);
    const periods = spreadPeriods(periodsOf(parameters), MOST_PERIODS);
    // The full system has one run, whichever replicate it stands beside.
    const states = data.states(
      runsOf(parameters) === 1 && isFull(parameters) ? 1 : spec.replicate,
      periods,
      MOST_PARTICLES,
    );
    const times = periods.map((period) => timeOfPeriod(parameters, period));
    const style = styling.of(data);
    const path = (of: 'x' | 'v', i: number, component: number): number[] =>
      states.map((state) => state.fields[of][i * d + component]);
    const starts = Array.from({ length: states[0].particles }, (_, i) => states[0].fields.v[i * d + c]);
    const [least, most] = [Math.min(...starts), Math.max(...starts)];
    return starts.map((start, i) => ({
      type: 'line',
      label: `${style.label}, particle ${i + 1}`,
      keys: style.keys,
      color: cases.length > 1 ? style.color : rampColor((start - least) / (most - least || 1)),
      width: 0.5,
      x: spec.paths === 'plane' ? path('x', i, c) : times,
      y: spec.paths !== 'plane' ? path(spec.paths, i, c) : phase ? path('v', i, 0) : path('x', i, (c + 1) % d),
    }));
  });
  const name = (of: 'x' | 'v', component: number): string =>
    `${of === 'x' ? 'Position X' : 'Velocity V'}${phase ? '' : `, component ${component + 1}`}`;
  const second = phase ? name('v', 0) : name('x', (c + 1) % cases[0].parameters.dimension);
  return {
    layers,
    legend: cases.length > 1 ? styling.legend.map((entry) => ({ ...entry, dash: 'solid' })) : [],
    title: cases.length > 1 ? undefined : METHODS[cases[0].parameters.method].label,
    x: spec.paths === 'plane' ? { label: name('x', c), log: false } : { label: 'Time t', log: false, tight: true },
    y: { label: spec.paths === 'plane' ? second : name(spec.paths, c), log: false },
    notes,
  };
}

export const trajectories = {
  label: 'Trajectories',
  options,
  draw: drawTrajectories,
  replays: true,
} satisfies Kind<Options>;

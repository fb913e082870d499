// The built-in model as a text, to go on from.
import { counting } from '../base/groups';
import { valueAt } from '../base/paths';
import type { InitialDraw } from '../cucker-smale/initial';
import { KERNELS } from '../cucker-smale/kernels';
import { KERNEL_DEFAULTS } from '../cucker-smale/kernels/types';
import { FIELDS } from './fields';
import type { BuiltInCase } from './parameters';

/** Each distribution's law at unit scale. A typed model makes its own draws. */
const STARTS: Record<InitialDraw['distribution'], (dimension: number) => { x: string; v: string; before?: string }> = {
  uniform: () => ({ x: 'uniform(-1, 1)', v: 'uniform(-1, 1)' }),
  normal: () => ({ x: 'normal()', v: 'normal()' }),
  'two-flocks': (dimension) => ({
    before: `side = if(mod(index, 2) == 0, 1, -1) * ${inPlane(['1'], dimension)}`,
    x: '(side + uniform(-0.25, 0.25))',
    v: '(uniform(-0.25, 0.25) - side)',
  }),
  ring: (dimension) => ({
    before: 'scalar angle = uniform(0, 2 * pi)',
    x: inPlane(['cos(angle)', 'sin(angle)'], dimension),
    v: inPlane(['-sin(angle)', 'cos(angle)'], dimension),
  }),
};

function inPlane(components: string[], dimension: number): string {
  return `[${counting(dimension)
    .map((k) => components[k] ?? '0')
    .join(', ')}]`;
}

/** The parameter of the text that each key of the built-in model becomes. */
export const PARAMETER_OF_KEY: Record<string, string> = {
  'model.coupling': 'kappa',
  'model.kernel.beta': 'beta',
  'model.kernel.length': 'length',
  'model.kernel.value': 'value',
  'model.kernel.floor': 'least',
  'initial.positionScale': 'positionScale',
  'initial.velocityScale': 'velocityScale',
};

/** `swept` keys become parameters, even where they are 1. */
export function equationsOfBuiltIn(parameters: BuiltInCase, swept: string[] = []): string {
  const { model, initial, dimension } = parameters;
  const isKept = (key: string): boolean =>
    valueAt(parameters, key) !== undefined &&
    (key.startsWith('model') || valueAt(parameters, key) !== 1 || swept.includes(key));
  const declared = Object.entries(PARAMETER_OF_KEY).filter(([key]) => isKept(key));
  const scaled = (name: string, text: string): string => (isKept(`initial.${name}`) ? `${name} * ${text}` : text);
  const start = STARTS[initial.file === undefined ? initial.distribution : 'uniform'](dimension);
  const psi = KERNELS[model.kernel.type].text({ ...KERNEL_DEFAULTS, ...model.kernel });
  return [
    '# Cucker-Smale',
    ...declared.map(
      ([key, name]) => `parameter ${name} = ${Number(valueAt(parameters, key))}  # ${FIELDS.get(key)?.description}`,
    ),
    ...(start.before ? [start.before] : []),
    `vector x = ${scaled('positionScale', start.x)}`,
    `vector v = ${scaled('velocityScale', `centred(${start.v})`)}`,
    `psi = ${model.kernel.floor === undefined ? psi : `max(${psi}, least)`}`,
    'dx/dt = v',
    'dv/dt = kappa * mean_j(psi * (v_j - v))',
  ].join('\n');
}

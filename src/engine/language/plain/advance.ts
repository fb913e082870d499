// One period of a model's plain statement.
import { imageNear, plainPeriodsOf, turnsKey, valueOfNode, type Particles, type Situation } from './evaluate';

export interface PlainPeriod extends Omit<Situation, 'weight' | 'held' | 'noise'> {
  traits: { partners: 'all' | 'batch' | 'drawn'; sequential: boolean };
  batches: number[][];
  integrator: 'euler' | 'rk4';
  dt: number;
  substeps: number;
  nearRadius?: number;
  /** A standard normal for a particle's next step. It is asked for once for each. */
  normals?(i: number): NonNullable<Situation['noise']>;
}

function moved(particles: Particles, h: number, slope: Particles): Particles {
  return particles.map((own, i) =>
    Object.fromEntries(
      Object.entries(own).map(([name, values]) => [
        name,
        values.map((value, c) => value + h * (slope[i][name]?.[c] ?? 0)),
      ]),
    ),
  );
}

/** The particle with a field's new values wrapped. `unwrapped` is where that leaves the field as never wrapped. */
function placed(
  situation: Situation,
  own: Particles[number],
  name: string,
  values: number[],
  unwrapped: number[],
): Particles[number] {
  const periods = plainPeriodsOf(situation, name);
  if (!periods.some(Boolean)) return { ...own, [name]: values };
  const inBox = values.map((value, c) => (periods[c] ? value - periods[c] * Math.floor(value / periods[c]) : value));
  return {
    ...own,
    [name]: inBox,
    [turnsKey(name)]: unwrapped.map((value, c) => value + (own[turnsKey(name)]?.[c] ?? 0) - inBox[c]),
  };
}

export function wrapped(situation: Situation): Particles {
  return situation.particles.map((own) =>
    situation.equations.fields.reduce((sofar, { name }) => placed(situation, sofar, name, own[name], own[name]), own),
  );
}

function ruled(situation: Situation, i: number): Particles[number] {
  const own = situation.particles[i];
  return situation.equations.fields.reduce((sofar, { name, rule }) => {
    const values = rule && valueOfNode(rule, situation, i);
    return values ? placed(situation, sofar, name, values, imageNear(situation, name, values, own[name])) : sofar;
  }, own);
}

/** `partners[i]` is whom i feels. A particle without a list stands still. */
function advanceTogether(period: PlainPeriod, start: Particles, partners: (number[] | undefined)[]): Particles {
  const { equations, dimension, dt, substeps, integrator, nearRadius = 0, traits } = period;
  const held =
    traits.partners === 'all'
      ? undefined
      : { particles: period.particles, t: period.t, earlier: period.earlier?.slice() };
  const weight = (i: number, j: number, r: number): number => {
    if (r < nearRadius) return 1 / (start.length - 1);
    return partners[i]?.includes(j) ? 1 / partners[i].length : 0;
  };
  let z = start;
  for (let step = 0; step < substeps; step++) {
    const normals = partners.map((felt, i) => felt && period.normals?.(i));
    const noise: Situation['noise'] = (i, field, c) => (normals[i]?.(i, field, c) ?? NaN) / Math.sqrt(dt);
    const f = (particles: Particles, part: number): Particles =>
      particles.map((_, i) => {
        const situation = { ...period, particles, t: period.t + (step + part) * dt, weight, held, noise };
        const rates = equations.fields.flatMap(({ name, rate }) => {
          const values = rate && partners[i] && valueOfNode(rate, situation, i);
          return values ? [[name, Array.from({ length: dimension }, (_, c) => values[c] ?? values[0])]] : [];
        });
        return Object.fromEntries(rates) as Particles[number];
      });
    let slope = f(z, 0);
    if (integrator === 'rk4') {
      const k2 = f(moved(z, dt / 2, slope), 0.5);
      const k3 = f(moved(z, dt / 2, k2), 0.5);
      slope = moved(moved(moved(slope, 2, k2), 2, k3), 1, f(moved(z, dt, k3), 1));
    }
    period.earlier?.push(z);
    const advanced = wrapped({ ...period, particles: moved(z, integrator === 'rk4' ? dt / 6 : dt, slope) });
    const ending = { ...period, particles: advanced, t: period.t + (step + 1) * dt, weight, held };
    z = advanced.map((own, i) => (partners[i] ? ruled(ending, i) : own));
  }
  return z;
}

/** It adds to `earlier`. */
export function advancePlainly(period: PlainPeriod): Particles {
  const { traits, batches, particles } = period;
  if (traits.partners === 'drawn') return advanceTogether(period, particles, batches);
  const partnersIn = (together: number[][]): (number[] | undefined)[] =>
    particles.map((_, i) => together.find((batch) => batch.includes(i))?.filter((j) => j !== i));
  const turns = traits.sequential ? batches.map((batch) => [batch]) : [batches];
  return turns.reduce((z, together) => advanceTogether(period, z, partnersIn(together)), particles);
}

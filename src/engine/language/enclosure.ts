// Bounds on a formula over a whole disc of the complex plane, by circular arithmetic (Gargantini and Henrici 1972).
// The size is bounded beside the disc, which keeps 1/(1 + e^u) finite where e^u turns round 0.
import { FUNCTIONS, OPERATORS, partsOf, type Expression, type FunctionName, type Operator } from './formula';

/** Every value is within `radius` of `centre`, and its size is from `least` to `most`. */
export interface Enclosure {
  centre: number;
  radius: number;
  least: number;
  most: number;
}

/** A bound that is NaN says nothing. */
const tighter = (a: number, b: number): number => Math.min(a >= 0 ? a : Infinity, b >= 0 ? b : Infinity);

function disc(centre: number, radius: number, least = 0, most = Infinity): Enclosure {
  const size = Math.abs(centre);
  const largest = tighter(most, size + radius);
  return {
    centre,
    radius: tighter(radius, largest + size),
    least: Math.max(least || 0, size - radius || 0, 0),
    most: largest,
  };
}

const unbounded = (centre: number): Enclosure => disc(centre, Infinity);
const negated = (a: Enclosure): Enclosure => ({ ...a, centre: -a.centre });

function sum(a: Enclosure, b: Enclosure): Enclosure {
  const least = Math.max(a.least - b.most || 0, b.least - a.most || 0);
  return disc(a.centre + b.centre, a.radius + b.radius, least, a.most + b.most);
}

function product(a: Enclosure, b: Enclosure): Enclosure {
  const radius = Math.abs(a.centre) * b.radius + Math.abs(b.centre) * a.radius + a.radius * b.radius;
  return disc(a.centre * b.centre, radius, a.least * b.least, a.most * b.most);
}

export const isNatural = (exponent: number): boolean => Number.isInteger(exponent) && exponent >= 0;

function raised(a: Enclosure, exponent: number): Enclosure {
  const centre = a.centre ** exponent;
  if (a.radius === 0) return disc(centre, 0);
  const size = Math.abs(a.centre);
  const [one, other] = [a.least ** exponent, a.most ** exponent];
  if (isNatural(exponent)) return disc(centre, (size + a.radius) ** exponent - size ** exponent, one, other);
  if (!a.least) return unbounded(centre);
  const growth = Math.expm1(-Math.abs(exponent) * Math.log1p(-a.radius / size));
  return disc(centre, Math.abs(centre) * growth, Math.min(one, other), Math.max(one, other));
}

/** A sine or a cosine, circular or hyperbolic, by its addition theorem. */
function waveRadius(value: number, slope: number, radius: number): number {
  return Math.abs(slope) * Math.sinh(radius) + 2 * Math.abs(value) * Math.sinh(radius / 2) ** 2;
}

function hyperbolic({ centre, radius }: Enclosure, value: number, slope: number): Enclosure {
  const size = Math.abs(centre);
  return disc(value, waveRadius(value, slope, radius), Math.sinh(size - radius), Math.cosh(size + radius));
}

const OF_FUNCTION: Record<FunctionName, (a: Enclosure, value: number) => Enclosure> = {
  sqrt: (a) => raised(a, 0.5),
  abs: (a, value) => ({ ...a, centre: value }),
  exp: ({ centre, radius }, value) =>
    disc(value, value * Math.expm1(radius) || NaN, Math.exp(centre - radius), Math.exp(centre + radius)),
  log: ({ centre, radius }, value) => disc(value, -Math.log1p(-radius / centre)),
  sin: ({ centre, radius }, value) => disc(value, waveRadius(value, Math.cos(centre), radius)),
  cos: ({ centre, radius }, value) => disc(value, waveRadius(value, Math.sin(centre), radius)),
  tan: (a) => product(called('sin', a), raised(called('cos', a), -1)),
  sinh: (a, value) => hyperbolic(a, value, Math.cosh(a.centre)),
  cosh: (a, value) => hyperbolic(a, value, Math.sinh(a.centre)),
  tanh(a, value) {
    const near = Math.sinh(a.radius) / Math.cosh(a.centre) / called('cosh', a).least;
    return disc(value, tighter(near, 4 / Math.max(0, Math.expm1(2 * (Math.abs(a.centre) - a.radius)))));
  },
  atan: ({ centre, radius }, value) => disc(value, radius / Math.max(0, Math.hypot(centre, 1) - radius) ** 2),
};

function called(name: FunctionName, a: Enclosure): Enclosure {
  const value = FUNCTIONS[name](a.centre);
  return a.radius === 0 ? disc(value, 0) : OF_FUNCTION[name](a, value);
}

/** A comparison, `min` or `max` has no meaning off the real line. Where it may switch, only its real values are bounded. */
function switched(operator: Operator, a: Enclosure, b: Enclosure): Enclosure {
  const value = OPERATORS[operator](a.centre, b.centre);
  const gap = sum(a, negated(b));
  const isDecided = gap.least > 0 || gap.radius === 0;
  if (operator === '<' || operator === '<=') return disc(value, isDecided ? 0 : 1);
  if (!isDecided) return disc(value, Math.max(a.radius, b.radius));
  return value === a.centre ? a : b;
}

function combined(operator: Operator, a: Enclosure, b: Enclosure): Enclosure {
  switch (operator) {
    case '+':
      return sum(a, b);
    case '-':
      return sum(a, negated(b));
    case '*':
      return product(a, b);
    case '/':
      return product(a, raised(b, -1));
    case '^':
      return b.radius === 0 ? raised(a, b.centre) : called('exp', product(b, called('log', a)));
    default:
      return switched(operator, a, b);
  }
}

/** A formula with its parts in order, so that one that is used twice is enclosed once. */
export class Encloser {
  readonly parts: Expression[];
  /** For each part, the places of its arguments. */
  readonly operands: number[][];

  constructor(expression: Expression) {
    const places = new Map<Expression, number>();
    const visit = (part: Expression): void => {
      if (places.has(part)) return;
      partsOf(part).forEach(visit);
      places.set(part, places.size);
    };
    visit(expression);
    this.parts = [...places.keys()];
    this.operands = this.parts.map((part) => partsOf(part).map((inner) => places.get(inner) ?? 0));
  }

  /** Of every part, where r lies in the enclosure. The whole formula is the last. */
  ofParts(r: Enclosure): Enclosure[] {
    const found: Enclosure[] = [];
    this.parts.forEach((part, k) => {
      const operands = this.operands[k];
      if (typeof part === 'number') found.push(disc(part, 0));
      else if (part === 'r') found.push(r);
      else if ('call' in part) found.push(called(part.call, found[operands[0]]));
      else found.push(combined(part.operator, found[operands[0]], found[operands[1]]));
    });
    return found;
  }

  of(r: Enclosure): Enclosure {
    return this.ofParts(r)[this.parts.length - 1];
  }
}

export function between(from: number, to: number): Enclosure {
  return disc((from + to) / 2, (to - from) / 2);
}

/** The radii that are tried, in half-widths of the piece. */
const REACHES = [9, 5, 17, 33];

/**
 * Whether a smooth formula stays within `allowed` of the polynomial through its values at the 17 Chebyshev points
 * of a piece of r². Cauchy's estimate bounds the 17th derivative, and so whatever lies between the samples.
 */
export function samplesSuffice(formula: Encloser, from: number, to: number, allowed: number): boolean {
  const { centre, radius: half } = between(from, to);
  const swing = (reach: number): number => formula.of(raised(disc(centre, reach * half), 0.5)).radius;
  return (
    REACHES.some((reach) => swing(reach) / (2 ** 14 * (reach - 1) ** 17) <= allowed) ||
    2 * formula.of(between(Math.sqrt(from), Math.sqrt(to))).radius <= allowed
  );
}

// A formula that is drawn over a figure: a density, or a boundary from theory.
import { COMPARISONS } from '../language/syntax';
import { mistakesIn, parseScalar, scalarOf, type Names } from '../language/scalar';
import { Mistake } from '../language/syntax';
import { numbersOf, shortNames } from './numbers';

const FIELD = 'curve';

export interface Curved {
  /** The formula's value, or for a relation how far its left side is above its right. */
  at(x: number, y: number): number;
  /** What it gives. A relation holds where it is 0. */
  gives: 'x' | 'y' | 'relation';
}

/** `axes` has the names of x and of y. `cases` give the other names, as far as they agree. */
export function parseCurve(text: string, axes: string[][], cases: object[]): Curved {
  const all = cases.map(numbersOf);
  const point = [0, 0];
  const used = new Set<number>();
  const names: Names = {
    values: [...new Set([...axes.flat().filter((name) => !/^(model|initial)_/.test(name)), ...shortNames(all[0])])],
    value(name, at) {
      const axis = axes.findIndex((own) => own.includes(name));
      if (axis >= 0) return used.add(axis) && (() => point[axis]);
      const values = new Set(all.map((numbers) => numbers.get(name)));
      if (values.size > 1)
        throw new Mistake(`${name} differs between these cases. Write its number, or choose cases with one value.`, at);
      const [value] = values;
      return value === undefined ? undefined : () => value;
    },
  };
  return mistakesIn(FIELD, text, () => {
    const sign = /(?<![<>=!])=(?!=)/.exec(text)?.index;
    const whole = parseScalar(text.slice(0, sign));
    const isCompared = whole.type === 'binary' && COMPARISONS.includes(whole.operator);
    const sides =
      sign !== undefined
        ? [whole, parseScalar(text.slice(sign + 1), sign + 1)]
        : isCompared && axes.length > 1
          ? [whole.left, whole.right]
          : [whole];
    // A density may be written as f = …, and its name means nothing.
    const [left, right] = sides.slice(axes.length > 1 ? 0 : -1).map((side) => scalarOf(side, names));
    return {
      gives: sides.length > 1 || used.size > 1 ? 'relation' : used.has(1) ? 'x' : 'y',
      at(x, y) {
        [point[0], point[1]] = [x, y];
        return left(0) - (right?.(0) ?? 0);
      },
    };
  });
}

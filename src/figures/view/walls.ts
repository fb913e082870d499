// A model's walls as lines through points, on the axes of a picture.
import { counting, modelOf, type Parameters } from '../../engine';

const CIRCLE_PIECES = 96;

/** `components` are those of x that the axes show. A sphere is a circle in the plane of each two of them. */
export function wallLines(parameters: Parameters, components: number[]): number[][][] {
  const planes = components.flatMap((_, first) => counting(first).map((second) => [first, second]));
  return (modelOf(parameters).walls?.() ?? []).flatMap(({ points, radius }) => {
    const shown = points.map((point) => components.map((component) => point[component]));
    if (radius === undefined) return [shown];
    return planes.map(([first, second]) =>
      counting(CIRCLE_PIECES + 1).map((k) => {
        const angle = (2 * Math.PI * k) / CIRCLE_PIECES;
        const [centre] = shown;
        return centre
          .with(first, centre[first] + radius * Math.cos(angle))
          .with(second, centre[second] + radius * Math.sin(angle));
      }),
    );
  });
}

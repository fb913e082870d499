// Level lines on a grid, by marching squares.

export interface Path {
  x: number[];
  y: number[];
}

/** `z[row][column]`. The lines are in columns and rows, with fractions, and avoid the squares that touch a NaN. */
export function contourOf(z: number[][], level: number): Path[] {
  const points = new Map<string, { at: number[]; next: string[] }>();
  const crossing = ([c0, r0]: number[], [c1, r1]: number[]): string[] => {
    const [a, b] = [z[r0][c0], z[r1][c1]];
    if (a > level === b > level) return [];
    const share = Number.isFinite(a - b) ? (level - a) / (b - a) : 0.5;
    const key = [c0 + c1, r0 + r1].join();
    if (!points.has(key)) points.set(key, { at: [c0 + share * (c1 - c0), r0 + share * (r1 - r0)], next: [] });
    return [key];
  };
  for (let r = 1; r < z.length; r++) {
    for (let c = 1; c < z[r].length; c++) {
      const corners = [
        [c - 1, r - 1],
        [c, r - 1],
        [c, r],
        [c - 1, r],
      ];
      const values = corners.map(([column, row]) => z[row][column]);
      if (values.some(Number.isNaN)) continue;
      const keys = corners.flatMap((corner, k) => crossing(corner, corners[(k + 1) % 4]));
      // At a saddle, the middle decides which corners are joined.
      if (keys.length === 4 && values.reduce((sum, value) => sum + value) / 4 > level !== values[0] > level)
        keys.push(keys.shift() as string);
      keys.forEach((key, k) => points.get(key)?.next.push(keys[k ^ 1]));
    }
  }
  // Open lines first, from an end. What is left are loops.
  return [...points]
    .sort(([, a], [, b]) => a.next.length - b.next.length)
    .flatMap(([start, { next }]) => {
      if (!next.length) return [];
      const path: Path = { x: [], y: [] };
      for (let key: string | undefined = start, before = ''; key;) {
        const point = points.get(key) as { at: number[]; next: string[] };
        path.x.push(point.at[0]);
        path.y.push(point.at[1]);
        if (point.next.includes(before)) point.next.splice(point.next.indexOf(before), 1);
        [before, key] = [key, point.next.pop()];
      }
      return [path];
    });
}

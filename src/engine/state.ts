/** Positions and velocities, a particle after another: component c of particle i is at i·d + c. */
export interface State {
  particles: number;
  dimension: number;
  x: Float64Array;
  v: Float64Array;
}

export function emptyState(particles: number, dimension: number): State {
  return {
    particles,
    dimension,
    x: new Float64Array(particles * dimension),
    v: new Float64Array(particles * dimension),
  };
}

/** From rows of x1…xd, v1…vd. */
export function stateFromRows(rows: readonly (readonly number[])[]): State {
  const d = rows[0].length / 2;
  const state = emptyState(rows.length, d);
  rows.forEach((row, i) => {
    for (let c = 0; c < d; c++) {
      state.x[i * d + c] = row[c];
      state.v[i * d + c] = row[d + c];
    }
  });
  return state;
}

export function rowOf({ dimension: d, x, v }: State, i: number): number[] {
  return [...x.subarray(i * d, (i + 1) * d), ...v.subarray(i * d, (i + 1) * d)];
}

export function rowsOf(state: State): number[][] {
  return Array.from({ length: state.particles }, (_, i) => rowOf(state, i));
}

/** The first particles of a state, copied. */
export function leading(state: State, most: number): State {
  const particles = Math.min(state.particles, most);
  const end = particles * state.dimension;
  return { particles, dimension: state.dimension, x: state.x.slice(0, end), v: state.v.slice(0, end) };
}

export function stateColumns(dimension: number): string[] {
  return ['x', 'v'].flatMap((letter) => Array.from({ length: dimension }, (_, c) => `${letter}${c + 1}`));
}

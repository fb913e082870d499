/** A quantity that each particle carries: one number, or a vector of d. */
export interface FieldShape {
  name: string;
  vector: boolean;
}

/** Named fields, each a particle after another: component c of particle i is at i·width + c. */
export interface State {
  particles: number;
  dimension: number;
  fields: Record<string, Float64Array>;
  /** What the table that it was read from calls each particle. */
  ids?: string[];
}

export function widthOf({ vector }: FieldShape, dimension: number): number {
  return vector ? dimension : 1;
}

export function mapFields(state: State, change: (values: Float64Array) => Float64Array): State {
  return {
    ...state,
    fields: Object.fromEntries(Object.entries(state.fields).map(([name, values]) => [name, change(values)])),
  };
}

/** From rows that hold the fields one after another. */
export function stateFromRows(
  rows: readonly (readonly number[])[],
  shapes: readonly FieldShape[],
  dimension: number,
): State {
  let first = 0;
  const fields = shapes.map((shape) => {
    const width = widthOf(shape, dimension);
    const values = new Float64Array(rows.length * width);
    rows.forEach((row, i) => {
      for (let c = 0; c < width; c++) values[i * width + c] = row[first + c];
    });
    first += width;
    return [shape.name, values];
  });
  return { particles: rows.length, dimension, fields: Object.fromEntries(fields) as State['fields'] };
}

export function rowOf({ particles, fields }: State, i: number): number[] {
  const row: number[] = [];
  for (const name in fields) {
    const width = fields[name].length / particles;
    for (let c = 0; c < width; c++) row.push(fields[name][i * width + c]);
  }
  return row;
}

export function rowsOf(state: State): number[][] {
  return Array.from({ length: state.particles }, (_, i) => rowOf(state, i));
}

/** The first particles of a state, copied. */
export function leading(state: State, most: number): State {
  const particles = Math.min(state.particles, most);
  return { ...mapFields(state, (values) => values.slice(0, (values.length / state.particles) * particles)), particles };
}

/** The names of a row's numbers: `theta` for a scalar, and `x1`, `x2` for a vector. */
export function stateColumns(shapes: readonly FieldShape[], dimension: number): string[] {
  return shapes.flatMap(({ name, vector }) =>
    vector ? Array.from({ length: dimension }, (_, c) => `${name}${c + 1}`) : [name],
  );
}

/** Particle i feels `partners[k]` with `weights[k]`, for k from `starts[i]` up to `starts[i + 1]`. Each one's partners rise. */
export interface Network {
  starts: Int32Array;
  partners: Int32Array;
  weights: Float64Array;
}

export type Networks = Record<string, Network>;

/** The target feels the source. Particles count from 0. */
export type Edge = [source: number, target: number, weight: number];

/** From edges that are each there once, in any order. */
export function networkOf(edges: readonly (readonly number[])[], particles: number): Network {
  const sorted = edges.toSorted((a, b) => a[1] - b[1] || a[0] - b[0]);
  const starts = new Int32Array(particles + 1);
  for (const [, target] of sorted) starts[target + 1]++;
  for (let i = 0; i < particles; i++) starts[i + 1] += starts[i];
  return {
    starts,
    partners: Int32Array.from(sorted, ([source]) => source),
    weights: Float64Array.from(sorted, ([, , weight]) => weight),
  };
}

export function edgesOf({ starts, partners, weights }: Network): Edge[] {
  let target = 0;
  return Array.from(partners.subarray(0, starts.at(-1)), (source, k) => {
    while (starts[target + 1] <= k) target++;
    return [source, target, weights[k]];
  });
}

/** The edges between those particles, who must be in rising order, and are numbered anew. */
export function networkAmong({ starts, partners, weights }: Network, members: Int32Array): Network {
  const places = new Map(Array.from(members, (member, k) => [member, k]));
  const edges: Edge[] = [];
  members.forEach((member, target) => {
    for (let k = starts[member]; k < starts[member + 1]; k++) {
      const source = places.get(partners[k]);
      if (source !== undefined) edges.push([source, target, weights[k]]);
    }
  });
  return networkOf(edges, members.length);
}

// One large batch in the workspace, component by component, each column padded to an even length.
import { dimension, member } from '../../../machine/wasm/system';
import { even, get } from '../../../machine/wasm/vector';
import { V, X } from '../integrators/workspace';

export function columnBytes(size: usize): usize {
  return even(size) << 3;
}

/** Returns the bytes that each array now holds. */
export function gatherColumns(list: usize, size: usize): usize {
  const column = columnBytes(size);
  for (let i: usize = 0; i < even(size); i++) {
    const z = member(list, min(i, size - 1));
    for (let c: usize = 0, at = i << 3; c < dimension; c++, at += column) {
      const value = get(z + (c << 4));
      v128.store64_lane(X + at, value, 0);
      v128.store64_lane(V + at, value, 1);
    }
  }
  return column * dimension;
}

export function scatterColumns(list: usize, size: usize): void {
  const column = columnBytes(size);
  for (let i: usize = 0; i < size; i++) {
    const z = member(list, i);
    for (let c: usize = 0, at = i << 3; c < dimension; c++, at += column) {
      store<f64>(z + (c << 4), load<f64>(X + at));
      store<f64>(z + (c << 4), load<f64>(V + at), 8);
    }
  }
}

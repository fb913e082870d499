// Reads a column's description. Offsets and steps are in bytes.

export function kindOf(column: usize): i32 {
  return load<i32>(column);
}
export function offsetOf(column: usize): usize {
  return load<usize>(column, 4);
}
export function stepOf(column: usize): usize {
  return load<usize>(column, 8);
}
export function componentsOf(column: usize): usize {
  return load<usize>(column, 12);
}
export function isPeriodic(column: usize): bool {
  return load<usize>(column, 16) != 0;
}
export function periodOf(column: usize, component: usize): f64 {
  return isPeriodic(column) ? load<f64>(load<usize>(column, 16) + (component << 3)) : 0;
}

/** The offset just past the field's last component. */
export function endOf(column: usize): usize {
  return offsetOf(column) + componentsOf(column) * stepOf(column);
}

export function mayBeEmpty(column: usize): bool {
  return load<i32>(column, 24) != 0;
}

// Copies a field into the history of steps, and back out of it.

/**
 * For each member of the list, `width` numbers. A particle's are `fromBytes` apart at `from`, and `toBytes` at `to`.
 * Those that lie `turns` bytes further on are added, unless that is 0.
 */
export function copyField(
  list: usize,
  count: usize,
  width: usize,
  from: usize,
  fromBytes: usize,
  turns: usize,
  to: usize,
  toBytes: usize,
): void {
  for (let at = list; at < list + (count << 2); at += 4) {
    const source = from + load<usize>(at) * fromBytes,
      target = to + load<usize>(at) * toBytes;
    for (let c: usize = 0; c < width << 3; c += 8)
      store<f64>(target + c, turns ? load<f64>(source + c) + load<f64>(source + turns + c) : load<f64>(source + c));
  }
}

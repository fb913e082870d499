// Short names for two-lane float64 arithmetic. Addresses and offsets are in bytes.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
export function square(a: v128): v128 {
  return f64x2.mul(a, a);
}
export function both(a: f64): v128 {
  return f64x2.splat(a);
}
export function get(at: usize): v128 {
  return v128.load(at);
}
export function getBoth(at: usize): v128 {
  return v128.load64_splat(at);
}
export function put(at: usize, a: v128): void {
  v128.store(at, a);
}
export function increase(at: usize, a: v128): void {
  v128.store(at, f64x2.add(v128.load(at), a));
}
export function decrease(at: usize, a: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), a));
}
export function increaseOne(at: usize, a: f64): void {
  store<f64>(at, load<f64>(at) + a);
}
export function low(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}
export function high(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}
export function total(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}
export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}
export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}
export function even(count: usize): usize {
  return (count + 1) & ~1;
}

/** The number of pieces of `size` that cover `count`. */
export function pieces(count: usize, size: usize): usize {
  return (count + size - 1) / size;
}

/** out = a + factor · b */
export function addScaled(out: usize, a: usize, factor: f64, b: usize, bytes: usize): void {
  const f = both(factor);
  for (let k: usize = 0; k < bytes; k += 16) put(out + k, add(get(a + k), mul(f, get(b + k))));
}

// Generics are the only compile-time parameters, so a loop specialised for a dimension takes one of
// these types and reads the dimension as `alignof<D>()`, which is 0 for `AnyD`.
export type AnyD = u8;
export type D1 = u16;
export type D2 = u32;
export type D3 = u64;

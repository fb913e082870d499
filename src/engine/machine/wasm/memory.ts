// A bump allocator. Every thread of a team makes the same calls, so all agree on the addresses.

let top: usize = 0;

/** The first byte that no allocation uses; `release` goes back to it. */
export function mark(): usize {
  return top;
}
export function release(to: usize): void {
  top = to;
}
export function releaseAll(): void {
  top = (__heap_base + 63) & ~63;
}

export function allocate(bytes: usize): usize {
  const start = top;
  const end = (<u64>start + <u64>bytes + 63) & ~63;
  const missing = <i32>((end + 0xffff) >> 16) - memory.size();
  if (end >> 32 != 0 || (missing > 0 && memory.grow(missing) < 0)) outOfMemory();
  top = <usize>end;
  return start;
}

declare function outOfMemory(): void;

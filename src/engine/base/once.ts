/** Does the work when it is first asked for, and only then. */
export function once<T>(work: () => T): () => T {
  let done: [T] | undefined;
  return () => (done ??= [work()])[0];
}

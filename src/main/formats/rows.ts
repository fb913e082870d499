// A table on its way to CSV or LaTeX, in blocks, so that none is ever held whole.

/** Rows that begin alike. A column that is missing is empty. */
export interface Block {
  /** Any values. Blocks that share them should share the list. */
  labels: readonly unknown[];
  /** Whole numbers after the labels. */
  counts?: number[];
  /** The first says how many rows there are. */
  columns: (ArrayLike<number> | readonly string[] | undefined)[];
}

export interface Rows {
  header: string[];
  blocks: Iterable<Block>;
}

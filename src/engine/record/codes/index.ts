// The numbers by which the recorder and its vector code name things. Both compile this file.

export enum ColumnKind {
  Ssd,
  Error,
  Diameter,
  BatchError,
  ClockError,
  Drift,
  Energy,
  Mean,
  /** The driver has written it into the series already. */
  Written,
}

/** A column is a kind, then its field's offset, step and width, from byte 16 where that field's periods are, or 0, and from 24 whether it may be empty. */
export const COLUMN_BYTES = 32;

// The numbers by which the driver and the vector code name things. Both compile this file.

export enum IntegratorCode {
  Euler,
  Rk4,
  Adaptive,
}

export enum Operation {
  Add,
  Subtract,
  Multiply,
  Divide,
  Min,
  Max,
  Less,
  LessOrEqual,
  Power,
  Sqrt,
  Abs,
  /** Uses b as scratch. */
  Exp,
  Log,
  Sin,
  Cos,
  Atan,
  /** (1 + a/b²)^(−1/4), the paper's kernel, with a constant b. */
  PaperKernel,
  /** Stands for the b instructions after it, whose result is a. */
  Table,
  /** Turns a negative value into NaN, so that the run fails instead of going on wrongly. */
  RefuseNegative,
}

/** The fast sum's Chebyshev nodes per box and axis. */
export const NODES = 16;

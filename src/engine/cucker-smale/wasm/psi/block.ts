// The block of squared distances on which a kernel is evaluated.

/** The most values in one block. */
export const BLOCK: usize = 1024;

/** Fill `squares`, call `psi`, read `weights`. */
export let squares: usize = 0;
export let weights: usize = 0;

export function placeBlock(input: usize, output: usize): void {
  squares = input;
  weights = output;
}

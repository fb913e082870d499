import { getPriority, setPriority } from 'node:os';

/** Lets the window go first when cores are short. Only Linux gives each thread a priority of its own. */
export function yieldToWindow(steps: number): void {
  if (process.platform === 'linux' && !process.env.ELECTRON_RUN_AS_NODE && process.versions.electron)
    setPriority(Math.min(19, getPriority() + steps));
}

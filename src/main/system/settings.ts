// What the window remembers between starts. The command line reads it to find the same database.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { writeWhole } from './write';
import { dataFolder } from './product';

const settingsSchema = z.partial(
  z.object({
    database: z.string(),
    workers: z.int().check(z.minimum(1)),
    theme: z.enum(['system', 'light', 'dark']),
    bounds: z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() }),
    /** Whether the window has had a database, so that a missing one was lost and not just never made. */
    hasOpened: z.boolean(),
    /** The experiments that were in the queue when the window last closed. */
    unfinished: z.object({ database: z.string(), ids: z.array(z.int()) }),
    maximized: z.boolean(),
    /** The tables that the user has picked, which are all that the window may ask to have read. */
    tables: z.array(z.string()),
  }),
);

export type Settings = z.output<typeof settingsSchema>;

const settingsPath = (): string => join(dataFolder(), 'settings.json');

export function readSettings(): Settings {
  try {
    return settingsSchema.parse(JSON.parse(readFileSync(settingsPath(), 'utf8')));
  } catch {
    // Missing or damaged settings are only preferences.
    return {};
  }
}

export function changeSettings(change: Settings): void {
  writeWhole(settingsPath(), [JSON.stringify({ ...readSettings(), ...change }, null, 2)]);
}

export function standardDatabase(): string {
  return join(dataFolder(), 'flockbench.db');
}

export function defaultDatabase(): string {
  return readSettings().database ?? standardDatabase();
}

/** Whether the window's database has gone from where it was. */
export function isDefaultLost(): boolean {
  const { database, hasOpened } = readSettings();
  return (database !== undefined || hasOpened === true) && !existsSync(defaultDatabase());
}

import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { combinationsOf, parseDesign, planExperiment, readingKey, type Plan } from '../../engine';
import { decodeText, readUserFile } from '../system/read';
import { parseJson } from './json';
import { loadSheet, readState } from './table';
import type { Sheet } from './table/sheet';

export interface ReadPlan extends Plan {
  /** How the files were read. */
  notes: string[];
}

export function readJsonFile(path: string): unknown {
  return parseJson(decodeText(readUserFile(path, path), path), path);
}

/** An experiment file from Windows may name its table with backslashes. */
export function locate(folder: string, file: string): string {
  const path = resolve(folder, file);
  return existsSync(path) ? path : resolve(folder, file.replaceAll('\\', '/'));
}

/** `folder` is where `initial.file` is looked for. */
export async function planWithFiles(input: unknown, folder: string, load = loadSheet): Promise<ReadPlan> {
  const design = parseDesign(input);
  const copied = new Set(design.copies?.map(readingKey));
  const notes = new Set<string>();
  const sheets = new Map<string, Sheet>();
  for (const { initial } of combinationsOf(design)) {
    if (initial.file === undefined) continue;
    if (copied.has(readingKey(initial))) notes.add(`${basename(initial.file)}: using the copy kept in the design.`);
    else if (!sheets.has(initial.file)) sheets.set(initial.file, await load(locate(folder, initial.file)));
  }
  const plan = planExperiment(input, (reading) => {
    const read = readState(sheets.get(reading.file) as Sheet, reading);
    for (const note of read.notes) notes.add(`${basename(reading.file)}: ${note}`);
    return read.state;
  });
  return { ...plan, notes: [...notes] };
}

export function planFile(path: string): Promise<ReadPlan> {
  return planWithFiles(readJsonFile(path), dirname(path));
}

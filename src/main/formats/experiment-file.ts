import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import {
  InputError,
  combinationsOf,
  isTree,
  parseDesign,
  planExperiment,
  quote,
  readingKey,
  refuse,
  valueAt,
  withValue,
  type Plan,
} from '../../engine';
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
  const plan = planExperiment(input, (reading, wanted) => {
    const read = readState(sheets.get(reading.file) as Sheet, reading, wanted);
    for (const note of read.notes) notes.add(`${basename(reading.file)}: ${note}`);
    return read.state;
  });
  return { ...plan, notes: [...notes] };
}

/** The design with the text of its `model.file`, which is looked for in `folder`, in place of that name. */
export function withModelText(design: unknown, folder: string): unknown {
  const file = valueAt(design, 'model.file');
  if (!isTree(design) || typeof file !== 'string') return design;
  if (valueAt(design, 'model.equations') !== undefined)
    refuse('model.file', `${quote(file)} and model.equations both give the model. Keep one.`);
  const path = locate(folder, file);
  const text = decodeText(readUserFile(path, `model.file: ${path}`), `model.file: ${path}`);
  return withValue(withValue(design, 'model.file', undefined), 'model.equations', text);
}

export async function planFile(path: string): Promise<ReadPlan> {
  const design = readJsonFile(path);
  const file = valueAt(design, 'model.file');
  try {
    return await planWithFiles(withModelText(design, dirname(path)), dirname(path));
  } catch (error) {
    if (typeof file !== 'string' || !(error instanceof InputError)) throw error;
    // The mistake is named by the file that the user wrote it in.
    throw new InputError(
      error.problems.map(({ field, message }) => ({
        field: field === 'model.equations' ? `model.file: ${file}` : field,
        message,
      })),
    );
  }
}

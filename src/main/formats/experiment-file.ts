import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import {
  InputError,
  batchCopy,
  batchFilesOf,
  combinationsOf,
  isTree,
  namesText,
  networkCopy,
  parseDesign,
  planExperiment,
  quote,
  refuse,
  stateCopy,
  valueAt,
  withValue,
  type Plan,
} from '../../engine';
import { STANDARD_INPUT, decodeText, readUserFile } from '../system/read';
import { parseJson } from './json';
import { loadSheet, readState } from './table';
import { loadBatches, type BatchFile } from './table/batches';
import { readNetwork } from './table/network';
import { underKey, type Sheet } from './table/sheets/sheet';

export interface ReadPlan extends Plan {
  /** How the files were read. */
  notes: string[];
  origin: { folder: string; stepFollows: boolean };
}

export function readJsonFile(path: string): unknown {
  const name = path === STANDARD_INPUT ? 'standard input' : path;
  return parseJson(decodeText(readUserFile(path, name), name), name);
}

/** An experiment file from Windows may name its table with backslashes. */
export function locate(folder: string, file: string): string {
  const path = resolve(folder, file);
  return existsSync(path) ? path : resolve(folder, file.replaceAll('\\', '/'));
}

/** Reads the file that `field` names, or refuses to. */
export type Opener = <T>(path: string, field: string, read: (path: string) => Promise<T>) => Promise<T>;

/** `folder` is where the files that it names are looked for. */
export async function planWithFiles(
  input: unknown,
  folder: string,
  open: Opener = (path, _, read) => read(path),
): Promise<ReadPlan> {
  const design = parseDesign(input);
  const combinations = combinationsOf(design);
  const notes = new Set<string>();
  const note = (file: string | string[], texts: string[]): void =>
    texts.forEach((text) => notes.add(`${namesText(file)}: ${text}`));
  const copied = ['using the copy kept in the design.'];
  const sheets = new Map<string, Sheet>();
  for (const { initial } of combinations) {
    const { file } = initial;
    if (file === undefined) continue;
    if (stateCopy(design, initial)) note(file, copied);
    else
      for (const each of [file].flat())
        if (!sheets.has(each)) sheets.set(each, await open(locate(folder, each), 'initial.file', loadSheet));
  }
  const lists = new Map<string, BatchFile>();
  for (const file of batchFilesOf(combinations)) {
    if (!batchCopy(design, file)) lists.set(file, await open(locate(folder, file), 'batches.file', loadBatches));
    note(file, lists.get(file)?.notes ?? copied);
  }
  for (const { model, initial } of combinations)
    for (const [name, reading] of Object.entries(model.networks ?? {})) {
      const [file, key] = [reading.file, `model.networks.${name}.file`];
      if (file === undefined) continue;
      if (networkCopy(design, reading, initial.file)) note(file, copied);
      else if (!sheets.has(file))
        sheets.set(file, await underKey(key, () => open(locate(folder, file), key, loadSheet)));
    }
  const plan = planExperiment(
    input,
    (reading, wanted) => {
      const read = readState(
        [reading.file].flat().map((file) => sheets.get(file) as Sheet),
        reading,
        wanted,
      );
      note(reading.file, read.notes);
      return read.state;
    },
    (file) => lists.get(file) as BatchFile,
    (request) => {
      const read = readNetwork(sheets.get(request.file) as Sheet, request);
      note(request.file, read.notes);
      return read.network;
    },
  );
  return { ...plan, notes: [...notes], origin: { folder: resolve(folder), stepFollows: design.dt === undefined } };
}

/** The design with the text of its `model.file`, which is looked for in `folder`, in place of that name. */
export function withModelText(design: unknown, folder: string): unknown {
  const file = valueAt(design, 'model.file');
  if (!isTree(design) || typeof file !== 'string') return design;
  const other = ['model.equations', 'model.name'].find((key) => valueAt(design, key) !== undefined);
  if (other) refuse('model.file', `${quote(file)} and ${other} both give the model. Keep one.`);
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

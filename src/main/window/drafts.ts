// The design being edited: kept between starts, read from files and saved to them.
import { readFileSync } from 'node:fs';
import { dirname, extname, isAbsolute, join, relative, resolve } from 'node:path';
import type { Opened } from '../../contract/requests';
import { combinationsOf, isTree, parseDesign, valueAt, withValue, type Tree } from '../../engine';
import { locate, readJsonFile, withModelText } from '../formats/experiment-file';
import { formatJson } from '../formats/json';
import { dataFolder } from '../system/product';
import { changeSettings, readSettings } from '../system/settings';
import { writeWhole } from '../system/write';
import type { Draft } from '../workbench';

const REMEMBERED_TABLES = 500;

const draftPath = (): string => join(dataFolder(), 'draft.json');

export function keptDraft(): Tree | undefined {
  try {
    const draft: unknown = JSON.parse(readFileSync(draftPath(), 'utf8'));
    return isTree(draft) ? draft : undefined;
  } catch {
    // None was kept, and the form opens on the paper's setting.
    return undefined;
  }
}

export function keepDraft(design: Tree): void {
  writeWhole(draftPath(), [JSON.stringify(design)]);
}

export function draftOf(design: Tree): Draft {
  return { design, tables: readSettings().tables ?? [] };
}

function allow(table: string): string {
  const path = resolve(table);
  changeSettings({
    tables: [...(readSettings().tables ?? []).filter((other) => other !== path), path].slice(-REMEMBERED_TABLES),
  });
  return path;
}

/** Changes the name of each table that the design reads and holds no copy of. */
function withTables(design: Tree, change: (file: string) => string): Tree {
  const { copies, ...rest } = design;
  const copied = Array.isArray(copies) ? copies.map((copy: Tree) => copy.file) : [];
  const changed = (file: unknown): unknown =>
    typeof file === 'string' && !copied.includes(file) ? change(file) : file;
  const text = JSON.stringify(rest, (key, value: unknown) =>
    key === 'file' ? changed(value) : key.endsWith('.file') && Array.isArray(value) ? value.map(changed) : value,
  );
  return { ...(JSON.parse(text) as Tree), ...(copies !== undefined && { copies }) };
}

export function openPicked(path: string): Opened {
  if (!/^\.jsonc?$/i.test(extname(path))) return { table: allow(path) };
  const written = withModelText(readJsonFile(path), dirname(path));
  const design = parseDesign(written);
  // Left out, the number of replicates follows the batches' file.
  const follows = valueAt(written, 'replicates') === undefined && combinationsOf(design).some(({ batches }) => batches);
  return {
    design: withTables(follows ? withValue(design, 'replicates', undefined) : design, (file) =>
      allow(locate(dirname(path), file)),
    ),
  };
}

export function saveDesign(design: Tree, path: string): void {
  writeWhole(path, [
    formatJson(
      withTables(design, (file) => (isAbsolute(file) ? relative(dirname(path), file).replaceAll('\\', '/') : file)),
    ),
    '\n',
  ]);
}

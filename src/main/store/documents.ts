// Small JSON records: saved figures, studies of the paper, and an experiment's cluster job.
import type { SavedFigure } from '../../contract/figures';
import type { Study } from '../../contract/studies';
import { isTree, valueAt } from '../../engine';
import type { FigureSpec } from '../../figures/spec';
import { asRecorded } from '../../figures/view/classic';
import { isListOf, parsedIf } from './damage';
import type { Database } from './database';

export function savedFigures(db: Database): SavedFigure[] {
  const rows = db.prepare('SELECT id, name, spec FROM figures ORDER BY saved_at DESC').all() as {
    id: number;
    name: string;
    spec: string;
  }[];
  const isFigure = (spec: unknown): boolean => {
    const panels = valueAt(spec, 'panels');
    return Array.isArray(panels) && panels.every((panel) => Array.isArray(valueAt(panel, 'sources')));
  };
  return rows.map((row) => {
    const spec = parsedIf<FigureSpec>(row.spec, isFigure);
    return {
      ...row,
      spec: spec ? asRecorded(spec) : ({ panels: [] } as unknown as FigureSpec),
      ...(!spec && { isDamaged: true }),
    };
  });
}

export function saveFigure(db: Database, id: number | null, name: string, spec: FigureSpec): number {
  return db
    .prepare('INSERT OR REPLACE INTO figures (id, name, spec, saved_at) VALUES (?, ?, ?, ?)')
    .run(id, name, JSON.stringify(spec), new Date().toISOString()).lastInsertRowid as number;
}

/** They keep their dates. */
export function amendFigures(db: Database, change: (spec: FigureSpec) => FigureSpec): void {
  for (const { id, spec } of savedFigures(db)) {
    const changed = JSON.stringify(change(spec));
    if (changed !== JSON.stringify(spec)) db.prepare('UPDATE figures SET spec = ? WHERE id = ?').run(changed, id);
  }
}

export function deleteFigure(db: Database, id: number): void {
  db.prepare('DELETE FROM figures WHERE id = ?').run(id);
}

export function saveStudy(db: Database, study: Study, createdAt = new Date().toISOString()): void {
  db.prepare('INSERT INTO studies (experiments, created_at) VALUES (?, ?)').run(JSON.stringify(study), createdAt);
}

/** The latest first. */
export function storedStudies(db: Database): { id: number; parts: Study; createdAt: string }[] {
  const rows = db
    .prepare('SELECT id, experiments, created_at FROM studies ORDER BY created_at DESC, id DESC')
    .raw()
    .all() as [number, string, string][];
  return rows.flatMap(([id, json, createdAt]) => {
    const parts = parsedIf<Study>(json, (value) => isTree(value) && isListOf('number')(Object.values(value)));
    return parts ? { id, parts, createdAt } : [];
  });
}

export interface ClusterJob {
  folder: string;
  /** Slurm's id of the latest array. */
  jobId: string;
  /** Where sbatch named one. */
  cluster?: string;
}

export function saveClusterJob(db: Database, id: number, job: ClusterJob): void {
  db.prepare(
    "UPDATE experiments SET cluster_job = ?, status = 'submitted', owner = NULL, started_at = coalesce(started_at, ?) WHERE id = ?",
  ).run(JSON.stringify(job), new Date().toISOString(), id);
}

export function clusterJobOf(db: Database, id: number): ClusterJob | undefined {
  const json = db.prepare('SELECT cluster_job FROM experiments WHERE id = ?').pluck().get(id) as
    string | null | undefined;
  return json ? (JSON.parse(json) as ClusterJob) : undefined;
}
